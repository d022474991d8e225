#!/bin/sh
# Prints the C source of the table in server/http/assets.h, for the files given as arguments.
set -eu

url_path() {
    case $1 in
    server/web/index.html) echo / ;;
    server/web/docs.html) echo /docs ;;
    server/web/*) echo "/assets/${1#server/web/}" ;;
    *) echo "/${1##*/}" ;;
    esac
}

content_type() {
    case $1 in
    *.html) echo 'text/html; charset=utf-8' ;;
    *.css) echo 'text/css; charset=utf-8' ;;
    *.js) echo 'text/javascript; charset=utf-8' ;;
    *.svg) echo 'image/svg+xml' ;;
    *.json) echo 'application/json' ;;
    *.yaml) echo 'application/yaml' ;;
    esac
}

echo '#include "server/http/assets.h"'
echo 'const asset ASSETS[] = {'
for file in "$@"; do
    digest=$(sha256sum <"$file" | cut -c 1-16)
    printf '{"%s", "%s", "\\"%s\\"", (const unsigned char[]){\n' \
        "$(url_path "$file")" "$(content_type "$file")" "$digest"
    od -An -v -tu1 "$file" | sed 's/[0-9]\{1,\}/&,/g'
    printf '0}, %d},\n' "$(wc -c <"$file")"
done
echo '{0}};'
