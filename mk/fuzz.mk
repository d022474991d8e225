# make fuzz     runs libFuzzer from request bytes to reply, under ASan and UBSan, for FUZZ_SECONDS.
#               It keeps its corpus in build/fuzz, and saves there an input that fails.
#               build/fuzz/request FILE runs one input again; FUZZ_FLAGS go to libFuzzer.
# make fuzz-seeds   runs only the seeds, in the build that BUILD and SANITIZE name.

FUZZ_SECONDS ?= 600
FUZZ_BUILD := $(BUILD)/fuzz

FUZZ_TARGET := $(addprefix $(BUILD)/,tests/fuzz/request.o tests/fuzz/invariants.o \
	tests/fuzz/packing.o tests/support/direct.o api.a core.a)

$(BUILD)/replay: $(BUILD)/tests/fuzz/replay/main.o $(FUZZ_TARGET)
	$(LINK) $(API_LIBS)

# Made by the inner make below, whose BUILD is FUZZ_BUILD.
$(BUILD)/request: $(BUILD)/tests/fuzz/mutator.o $(FUZZ_TARGET)
	$(LINK) -fsanitize=fuzzer $(API_LIBS)

# Tracing comparisons helps to guess a format's keywords, and only slows numerical loops.
ifneq ($(findstring fuzzer,$(SANITIZE)),)
$(CORE_OBJECTS): ALL_CFLAGS += -fno-sanitize-coverage=trace-cmp
endif

.PHONY: fuzz fuzz-seeds
fuzz-seeds: $(BUILD)/replay
	@$< tests/fuzz/seeds/*

fuzz:
	@$(NEED) clang libclang-rt-dev
	@$(MAKE) --no-print-directory BUILD=$(FUZZ_BUILD) CC=clang CFLAGS='-O1 -g' \
		SANITIZE=address,undefined,fuzzer-no-link $(FUZZ_BUILD)/request
	@mkdir -p $(FUZZ_BUILD)/corpus
	$(FUZZ_BUILD)/request -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=20 \
		-dict=tests/fuzz/request.dict -artifact_prefix=$(FUZZ_BUILD)/ -print_final_stats=1 \
		-entropic_scale_per_exec_time=1 $(FUZZ_FLAGS) $(FUZZ_BUILD)/corpus tests/fuzz/seeds
