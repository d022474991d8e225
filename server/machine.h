/* What this process may use, and uses. `root` is put before /proc and /sys: "" outside tests. */
#ifndef SERVER_MACHINE_H
#define SERVER_MACHINE_H

#include <stddef.h>

/* The cores of the affinity mask, or the cgroup's quota rounded up if that is fewer. */
size_t machine_cores(const char *root);

/* The bytes of physical memory, or the cgroup's limit if that is less. */
size_t machine_memory(const char *root);

size_t machine_resident_bytes(void);

/* The CPU time of the calling thread. */
double machine_thread_seconds(void);

/* The bytes that ulimit -v and -d still allow to be mapped, or SIZE_MAX if neither is set. */
size_t machine_address_room(void);

/* Raises the limit on open files towards `wanted`, and returns how many of them it allows. */
size_t machine_allow_files(size_t wanted);

#endif
