#!/bin/sh
# Usage: run-tests.sh PROGRAM...
# Runs cmocka programs, one for each core, and shows the output of those that fail, or of all if V is
# set. Each leaves its output in PROGRAM.log.
set -u

# shellcheck disable=SC2016 # the inner shell expands these
printf '%s\n' "$@" | CMOCKA_MESSAGE_OUTPUT=stdout xargs -n 1 -P "$(nproc)" \
    sh -c '"$0" >"$0.log" 2>&1; echo "Exit status: $?" >>"$0.log"'

count() {
    grep -c "$1" "$program.log"
}

passed=0
failed=0
for program; do
    started=$(count '^\[ RUN      \]')
    good=$(count '^\[       OK \]')
    # A skipped test is named twice: as it runs, and in the summary.
    bad=$((started - good - $(count '^\[  SKIPPED \] [a-z]') / 2))
    # A sanitizer's report at exit, or a program that ran nothing, counts as a failure too.
    if [ "$bad" = 0 ] && { [ "$(count 'Exit status: 0$')" = 0 ] || [ "$started" = 0 ]; }; then
        bad=1
    fi
    if [ -n "${V-}" ]; then
        cat "$program.log"
    elif [ "$bad" != 0 ]; then
        echo "FAILED: $program"
        grep -v '^\[       OK \]' "$program.log"
    fi
    passed=$((passed + good))
    failed=$((failed + bad))
done

echo "$passed passed, $failed failed"
[ "$failed" = 0 ]
