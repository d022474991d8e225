#!/bin/sh
# Prints each include that points the wrong way, and fails if there is one. Run it from the top of
# the checkout.
set -eu

# Each folder of core/ may include itself and those before it. The files at its top come last.
layers='base linalg glpk resolution measure classify rational operation zerosum approx dominance solve
exact enumerate proof correlated stackelberg select'

grep -rHn --include='*.[ch]' '^#include "' core api server | LAYERS=$layers awk -F'[:"]' '
function rank(path, parts, count) {
    count = split(path, parts, "/")
    if (path == "core/saddle.h") return 1
    if (parts[1] == "core") return count == 2 ? top : ranks[parts[2]]
    return parts[1] == "api" ? top + 1 : parts[1] == "server" ? top + 2 : 0
}
function refuse(reason) {
    print $1 ":" $2 ": " reason
    failed = 1
}
BEGIN {
    top = split(ENVIRON["LAYERS"], names, /[ \n]/) + 2
    for (k in names) ranks[names[k]] = k + 1
}
{
    from = rank($1)
    to = rank($4)
    if (!from || !to) refuse((from ? $4 : $1) " is in no layer of mk/layers.sh")
    else if (to > from) refuse($4 " is in a higher layer")
    else if (from > top && to > 1 && to <= top) refuse("outside the core, include only core/saddle.h")
}
END { exit failed || NR == 0 }'
