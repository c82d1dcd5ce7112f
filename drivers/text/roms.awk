# Turns each ROM table NAME.txt into the C string NAME_table, without its comments and notes.
FNR == 1 {
	name = FILENAME
	sub(/.*\//, "", name)
	sub(/\.txt$/, "", name)
	printf "%sstatic const char %s_table[] =", NR == 1 ? "" : ";\n", name
}

/^0x/ {
	printf "\n\t\"%s %s", $1, $2
	for (i = 3; $i ~ /^U\+/; i++)
		printf " %s", $i
	printf "\\n\""
}

END {
	print ";"
}
