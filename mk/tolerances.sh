#!/bin/sh
# Prints each floating-point constant whose name another file of core/ defines too, and fails if
# there is one. Run it from the top of the checkout.
set -eu

constant='const (long )?(double|float) [A-Z]'
macro='^#define [A-Z][A-Z0-9_]* .*([0-9]\.|[0-9][ep][-+]?[0-9]|DBL_|FLT_)'

grep -rHnE --include='*.[ch]' -e "$constant" -e "$macro" core | sort | awk -F: '
function define(name) {
    if (name in file && file[name] != $1) {
        print $1 ":" $2 ": " name " is also in " file[name] ": share it, or rename one"
        failed = 1
    } else file[name] = $1
}
$3 ~ /^#define/ {
    split($3, words, " ")
    define(words[2])
    next
}
{
    # One declaration may hold several names.
    for (rest = $3; match(rest, /[A-Z][A-Z0-9_]*(\[[^]]*\])* =/); rest = substr(rest, RSTART + RLENGTH)) {
        name = substr(rest, RSTART, RLENGTH)
        sub(/[[ ].*/, "", name)
        define(name)
    }
}
END { exit failed || NR == 0 }'
