/* Gives each file to the fuzzer's target once, with any compiler and without libFuzzer. */
#include "tests/fuzz/invariants.h"
#include "tests/fuzz/target.h"

#include <stdio.h>

enum {
    LARGEST_INPUT = 1 << 16
};

int main(int argc, char **argv) {
    static uint8_t bytes[LARGEST_INPUT];
    REQUIRE(argc > 1);
    LLVMFuzzerInitialize(&argc, &argv);
    for (int k = 1; k < argc; k++) {
        FILE *file = fopen(argv[k], "rb");
        REQUIRE(file);
        size_t size = fread(bytes, 1, sizeof bytes, file);
        REQUIRE(feof(file) && fclose(file) == 0);
        LLVMFuzzerTestOneInput(bytes, size);
    }
    return 0;
}
