#!/bin/sh
# Usage: need.sh [--list] PACKAGE...
# Installs the Debian packages that this machine lacks. With --list, with INSTALL_PACKAGES=no or
# without apt it only names them, and succeeds: the same files may have come another way.
set -eu

POLICY=/usr/sbin/policy-rc.d

# The names of all installed packages, and the names that they provide, one a line.
installed() {
    dpkg-query -W -f '${db:Status-Status} ${Package}, ${Provides}\n' 2>/dev/null |
        sed -n 's/ ([^)]*)//g; s/^installed //p' | tr -s ', ' '\n'
}

# The name under which any package that will do is present. These have rivals that conflict.
provided_name() {
    case $1 in
    libcurl4-openssl-dev) echo libcurl-dev ;;
    pkgconf) echo pkg-config ;;
    *) echo "$1" ;;
    esac
}

lacking() {
    present=$(installed)
    for package; do
        echo "$present" | grep -qxF -e "$package" -e "$(provided_name "$package")" ||
            printf ' %s' "$package"
    done
}

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    else
        sudo "$@"
    fi
}

apt_get() {
    as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600 "$@" \
        </dev/null >/dev/null
}

install_packages() {
    # One broken source fails the update, though the others may hold all that is needed.
    apt_get update || echo "Going on with the package lists as they are." >&2
    apt_get install -y --no-install-recommends --no-remove "$@"
}

# Debian starts a daemon on installing it, and at each boot. The tests want only its programs.
install_without_starting() {
    if [ ! -e $POLICY ]; then
        trap 'as_root rm -f $POLICY' EXIT
        trap 'exit 1' HUP INT TERM
        printf '#!/bin/sh\nexit 101\n' | as_root tee $POLICY >/dev/null
        as_root chmod 755 $POLICY
    fi
    install_packages "$@"
    for daemon in $daemons; do
        as_root update-rc.d "$daemon" disable || echo "$daemon may start at the next boot." >&2
    done
}

if [ "${1-}" = --list ]; then
    INSTALL_PACKAGES=no
    shift
fi
missing=$(lacking "$@")
[ -n "$missing" ] || exit 0

if [ "${INSTALL_PACKAGES-}" = no ] || ! command -v apt-get >/dev/null; then
    echo "This needs these Debian packages, or their equivalents:$missing" >&2
    exit 0
fi
if [ "$(id -u)" != 0 ] && ! command -v sudo >/dev/null; then
    echo "There is no sudo. As root, run: apt-get update && apt-get install$missing" >&2
    exit 1
fi

# Under make -j another copy may be installing, perhaps these very packages.
exec 9<"$0"
flock 9
# shellcheck disable=SC2046 # one word a package
set -- $(lacking "$@")
[ $# -gt 0 ] || exit 0

echo "Installing packages: $*" >&2
case $* in
*libopenblas*) echo "OpenBLAS becomes the system's BLAS and LAPACK (see update-alternatives)." >&2 ;;
esac
daemons=$(printf '%s\n' "$@" | grep -xE 'haproxy|nginx|prometheus' || true)
if [ -n "$daemons" ]; then
    install_without_starting "$@"
else
    install_packages "$@"
fi
