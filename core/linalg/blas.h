/* OpenBLAS, held to one thread a call. Include this in place of its own headers.
 *
 * Its OpenMP build takes the thread count from the calling thread, which may be any thread of the
 * caller's. So each call below sets that count to 1, and puts it back. */
#ifndef CORE_LINALG_BLAS_H
#define CORE_LINALG_BLAS_H

#include <cblas.h>
#include <f77blas.h>

/* What blas_enter returns goes to blas_leave. */
int blas_enter(void);
void blas_leave(const int *entry);

#define BLAS_GUARDED(call)                                                                         \
    __extension__({                                                                                \
        __attribute__((cleanup(blas_leave), unused)) const int blas_entry = blas_enter();          \
        call;                                                                                      \
    })

/* Every routine that the core calls has a line here, which tests/deploy/test_install.py checks. */
#define cblas_daxpy(...) BLAS_GUARDED(cblas_daxpy(__VA_ARGS__))
#define cblas_ddot(...) BLAS_GUARDED(cblas_ddot(__VA_ARGS__))
#define cblas_dgemm(...) BLAS_GUARDED(cblas_dgemm(__VA_ARGS__))
#define cblas_dgemv(...) BLAS_GUARDED(cblas_dgemv(__VA_ARGS__))
#define cblas_dger(...) BLAS_GUARDED(cblas_dger(__VA_ARGS__))
#define cblas_dsyrk(...) BLAS_GUARDED(cblas_dsyrk(__VA_ARGS__))
#define cblas_dtrsm(...) BLAS_GUARDED(cblas_dtrsm(__VA_ARGS__))
#define cblas_dtrsv(...) BLAS_GUARDED(cblas_dtrsv(__VA_ARGS__))
#define cblas_saxpy(...) BLAS_GUARDED(cblas_saxpy(__VA_ARGS__))
#define cblas_sgemm(...) BLAS_GUARDED(cblas_sgemm(__VA_ARGS__))
#define cblas_sgemv(...) BLAS_GUARDED(cblas_sgemv(__VA_ARGS__))
#define cblas_snrm2(...) BLAS_GUARDED(cblas_snrm2(__VA_ARGS__))
#define cblas_sscal(...) BLAS_GUARDED(cblas_sscal(__VA_ARGS__))
#define cblas_strsm(...) BLAS_GUARDED(cblas_strsm(__VA_ARGS__))
#define cblas_strsv(...) BLAS_GUARDED(cblas_strsv(__VA_ARGS__))
#define dgetrf_(...) BLAS_GUARDED(dgetrf_(__VA_ARGS__))
#define dgetrs_(...) BLAS_GUARDED(dgetrs_(__VA_ARGS__))
#define dlaswp_(...) BLAS_GUARDED(dlaswp_(__VA_ARGS__))
#define dpotrf_(...) BLAS_GUARDED(dpotrf_(__VA_ARGS__))
#define spotrf_(...) BLAS_GUARDED(spotrf_(__VA_ARGS__))

#endif
