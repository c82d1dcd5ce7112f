# shellcheck shell=bash
# What bootstrap, CI and the scripts beside this one share.

source_root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
PATH=$PATH:/usr/sbin:/sbin

say() {
	printf '==> %s\n' "$*" >&2
}

die() {
	printf '%s: %s\n' "${0##*/}" "$*" >&2
	exit 1
}

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	elif command -v sudo >/dev/null; then
		sudo "$@"
	else
		die "there is no sudo; as root, run: $*"
	fi
}

# quietly COMMAND...: shows the output only if the command fails.
quietly() {
	local output status=0
	output=$("$@" 2>&1) || status=$?
	[ "$status" = 0 ] || printf '%s\n' "$output" >&2
	return "$status"
}

# configure_in FOLDER [ARGUMENT...]: once a folder is configured, make keeps it up to date.
configure_in() {
	local folder=$1
	shift
	[ -x "$source_root/configure" ] || quietly autoreconf --install "$source_root"
	[ ! -e "$folder/Makefile" ] || return 0
	mkdir -p "$folder"
	(cd "$folder" && "$source_root/configure" --quiet "$@")
}
