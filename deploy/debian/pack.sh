#!/bin/sh
# Usage: pack.sh TREE VERSION MAINTAINER
# Completes a TREE from `make install PREFIX=/usr`, and packs it into a .deb beside it.
set -eu
umask 022

here=$(dirname "$0")
tree=$1
strip --remove-section=.comment "$tree/usr/bin/saddle"
strip --strip-debug "$tree/usr/lib/libsaddle.a"
gzip -9n "$tree/usr/share/man/man1/saddle.1"
install -D -m 644 -t "$tree/lib/systemd/system" "$here/../systemd/saddle.service"
install -D -m 644 -t "$tree/usr/share/doc/saddle" "$here/copyright"
install -D -m 755 -t "$tree/DEBIAN" "$here/postinst" "$here/prerm"

# dpkg-shlibdeps insists on a debian/control in the current folder.
mkdir "$tree/debian"
touch "$tree/debian/control"
depends=$(cd "$tree" && dpkg-shlibdeps -O "$PWD/usr/bin/saddle")
rm -r "$tree/debian"

cat - "$here/control" >"$tree/DEBIAN/control" <<EOF
Package: saddle
Version: $2
Architecture: $(dpkg --print-architecture)
Maintainer: $3
Installed-Size: $(du -sk "$tree" | cut -f1)
Depends: libopenblas0-pthread, ${depends#shlibs:Depends=}
EOF
chmod 755 "$tree"
dpkg-deb --root-owner-group --build "$tree" "$(dirname "$tree")"
