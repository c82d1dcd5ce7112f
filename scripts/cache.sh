# shellcheck shell=bash
# Unpacks Debian packages into a cache, without root and without installing them.

# shellcheck source=scripts/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

cache=${CLCD_CACHE:-${XDG_CACHE_HOME:-${HOME:-/var/tmp}/.cache}/clcd}
# shellcheck source=/dev/null
release=$(. /etc/os-release && echo "${VERSION_CODENAME:-}")

# The archive that this machine installs its own release from.
archive_address() {
	local address
	# shellcheck disable=SC2016 # apt's placeholder
	address=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' \
		"Release: $release" 'Component: main' 'Identifier: Packages' | sed -n 1p)
	[ -n "$address" ] || die "apt has no source for Debian $release; this needs Debian"
	echo "$address"
}

# open_archive STATE RELEASE ARCHITECTURE: gives private_apt a state of its own, in which nothing
# is installed.
open_archive() {
	local state=$1 address
	address=$(archive_address)
	mkdir -p "$state/lists/partial" "$state/archives/partial"
	echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $address $2 main" \
		>"$state/sources.list"
	: >"$state/status"
	apt_options=(-o "Dir::State=$state" -o "Dir::State::status=$state/status"
		-o "Dir::Cache=$state" -o Dir::Cache::pkgcache=pkgcache.bin
		-o "Dir::Etc::SourceList=$state/sources.list" -o Dir::Etc::SourceParts=-
		-o "APT::Architecture=$3" -o "APT::Architectures=$3" -o Acquire::Languages=none
		-o Acquire::Retries=3 -o Debug::NoLocking=true -o "APT::Sandbox::User=$(id -un)")
	quietly private_apt get update --error-on=any
}

# private_apt get|cache ARGUMENT...
private_apt() {
	"apt-$1" "${apt_options[@]}" "${@:2}"
}

# unpack FOLDER DEB...
unpack() {
	local folder=$1 package
	shift
	for package; do
		dpkg-deb --extract "$package" "$folder"
	done
}

# cached NAME RECIPE [ARGUMENT...]: prints the folder that "RECIPE FOLDER ARGUMENT..." has filled,
# now or earlier. The recipe runs in a scratch folder. Editing it makes a new entry.
cached() {
	local name=$1 recipe=$2 folder
	shift 2
	folder=$cache/$name-$({ declare -f "$recipe" && echo "$release $*"; } | cksum | cut -d' ' -f1)
	mkdir -p "$cache"
	(
		flock 9
		[ ! -e "$folder/.complete" ] || exit 0
		say "Preparing $name in $folder"
		rm -rf "$folder" "$folder.scratch"
		mkdir "$folder" "$folder.scratch"
		cd "$folder.scratch" || exit
		"$recipe" "$folder" "$@" >&2
		rm -rf "$folder.scratch"
		touch "$folder/.complete"
	) 9>"$cache/$name.lock"
	echo "$folder"
}
