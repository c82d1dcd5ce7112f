# Turns the macros of linux/input-event-codes.h into rows of a C table: { "KEY_UP", KEY_UP },
$1 == "#define" && $2 ~ /^(KEY|BTN)_/ && $2 !~ /^KEY_(RESERVED|MAX|CNT|MIN_INTERESTING)$/ {
	printf "{ \"%s\", %s },\n", $2, $2
	found = 1
}

END {
	exit !found
}
