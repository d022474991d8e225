# make bench    runs each tests/bench/bench_NAME.c in turn, and prints tables in Markdown.
#               ONLY=zerosum picks programs by name, and CASES='tied 100' picks rows in them.
#               It fails if an answer is wrong or a target is missed, and redraws docs/leads.svg.
# make soak     runs bench_soak.c, which is too slow to be among them.
# The other C files of that folder are shared by all the programs.

BENCH_SOURCES := $(sort $(wildcard tests/bench/bench_*.c))
BENCH_OBJECTS := $(filter-out $(BUILD)/tests/bench/bench_%,$(call objects_in,tests/bench))
BENCHES := $(patsubst %.c,$(BUILD)/%,$(BENCH_SOURCES))
CHOSEN_BENCHES := $(foreach b,$(filter-out %/bench_soak,$(BENCHES)), \
	$(if $(findstring $(or $(ONLY),bench_),$(notdir $b)),$b))

$(BUILD)/bench.a: $(BENCH_OBJECTS)
	@$(RM) $@
	$(AR) rcs $@ $^

$(BUILD)/tests/bench/bench_%: $(BUILD)/tests/bench/bench_%.o $(BUILD)/bench.a $(BUILD)/support.a \
		$(BUILD)/server.a $(BUILD)/api.a $(BUILD)/core.a
	$(LINK) $(TEST_LIBS)

.PHONY: bench bench-programs soak
bench-programs: $(BENCHES)

bench: $(CHOSEN_BENCHES) | $(BUILD)/saddle
	@test -n "$^" || { echo "No benchmark matches ONLY=$(ONLY)." >&2; exit 1; }
	@$(NEED) python3-cvxopt python3-scipy wrk
	@failed=; for program in $^; do \
		SADDLE_BINARY=$(BUILD)/saddle $$program $(CASES) || failed="$$failed $$program"; \
	done; test -z "$$failed" || { echo "Failed:$$failed" >&2; exit 1; }

soak: $(BUILD)/tests/bench/bench_soak $(BUILD)/saddle
	SADDLE_BINARY=$(BUILD)/saddle $< $(CASES)
