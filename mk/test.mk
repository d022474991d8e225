# Each tests/FOLDER/test_NAME.c is one cmocka program, run from the top of the checkout.

TEST_SOURCES := $(sort $(wildcard $(patsubst %,tests/%/test_*.c,core api server http)))
TESTS := $(patsubst %.c,$(BUILD)/%,$(TEST_SOURCES))
CHOSEN_TESTS := $(if $(ONLY),$(foreach t,$(TESTS),$(if $(findstring $(ONLY),$t),$t)),$(TESTS))

$(BUILD)/tests/core/test_%: $(BUILD)/tests/core/test_%.o $(BUILD)/support.a $(BUILD)/core.a
	$(LINK) $(TEST_LIBS)

$(BUILD)/tests/api/test_%: $(BUILD)/tests/api/test_%.o $(BUILD)/support.a $(BUILD)/api.a \
		$(BUILD)/core.a
	$(LINK) $(TEST_LIBS)

$(BUILD)/tests/server/test_%: $(BUILD)/tests/server/test_%.o $(BUILD)/support.a \
		$(BUILD)/server.a $(BUILD)/api.a $(BUILD)/core.a
	$(LINK) $(TEST_LIBS)

$(BUILD)/tests/http/test_%: $(BUILD)/tests/http/test_%.o $(BUILD)/support.a $(BUILD)/api.a \
		$(BUILD)/core.a $(BUILD)/saddle
	$(LINK) $(TEST_LIBS)

.PHONY: test
test: $(CHOSEN_TESTS)
	@test -n "$^" || { echo "No test matches ONLY=$(ONLY)." >&2; exit 1; }
	@SADDLE_BINARY=$(BUILD)/saddle V=$V mk/run-tests.sh $^
