#!/bin/sh
# Usage: run-tests.sh PROGRAM...
# Runs cmocka programs, and shows the output of those that fail, or of all if V is set.
set -u

log=$(mktemp)
trap 'rm -f "$log"' EXIT
passed=0
failed=0

for program; do
    CMOCKA_MESSAGE_OUTPUT=stdout "$program" >"$log" 2>&1
    status=$?
    started=$(grep -c '^\[ RUN      \]' "$log")
    good=$(grep -c '^\[       OK \]' "$log")
    bad=$((started - good - $(grep -c '^\[  SKIPPED \] [a-z_]' "$log") / 2))
    # A crash, a sanitizer's report at exit or a program that ran nothing counts as a failure.
    if [ "$bad" = 0 ] && { [ $status != 0 ] || [ "$started" = 0 ]; }; then
        bad=1
    fi
    if [ -n "${V-}" ]; then
        cat "$log"
    elif [ "$bad" != 0 ]; then
        grep -v '^\[       OK \]' "$log"
    fi
    [ "$bad" = 0 ] || echo "FAILED: $program"
    passed=$((passed + good))
    failed=$((failed + bad))
done

echo "$passed passed, $failed failed"
[ "$failed" = 0 ]
