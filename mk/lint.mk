# make lint     formatters, linters and the type checker, on all C, Python and shell; takes -j.
#               ANALYZER_NODES bounds the paths that clang-tidy follows in one function.
# make format   rewrites what the formatters object to

SOURCE_FOLDERS := api core deploy docs mk server tests
sources_like = $(sort $(foreach f,$(SOURCE_FOLDERS),$(wildcard $f/$(1) $f/*/$(1) $f/*/*/$(1))))
C_FILES = $(call sources_like,*.[ch])
PYTHON_FILES = $(call sources_like,*.py)
# Tests need no annotations.
TYPED_PYTHON_FILES = $(filter tests/bench/% mk/%,$(PYTHON_FILES))
SHELL_FILES = $(call sources_like,*.sh) .ci/run deploy/debian/postinst deploy/debian/prerm

# The analyzer's own default. It costs about five seconds a file.
ANALYZER_NODES ?= 225000
TIDY_FLAGS = $(ALL_CPPFLAGS) -std=c11 -fopenmp-simd \
	-Xclang -analyzer-config -Xclang max-nodes=$(ANALYZER_NODES)
BLACK := /usr/bin/python3 -m black --quiet --line-length 100
SHFMT := shfmt --indent 4

.PHONY: lint lint-packages lint-c lint-python lint-shell format
lint: lint-c lint-python lint-shell

lint-packages: test-packages
	@$(NEED) black clang-format clang-tidy flake8 mypy python3-numpy shellcheck shfmt

# Each mark stands for a file that passed, and is as old as its object, which follows the headers.
$(BUILD)/%.tidy: %.c $(BUILD)/%.o .clang-tidy | lint-packages
	$(call say,TIDY,$<)
	@clang-tidy --quiet $< -- $(TIDY_FLAGS) 2>$@ || { cat $@; exit 1; }

$(BUILD)/tests/deploy/consumer.o $(BUILD)/tests/deploy/consumer.tidy: ALL_CPPFLAGS += -Icore

lint-c: $(patsubst %.c,$(BUILD)/%.tidy,$(filter %.c,$(C_FILES))) | lint-packages
	@clang-format --dry-run --Werror $(C_FILES)

lint-python: lint-packages
	$(BLACK) --check --diff $(PYTHON_FILES)
	/usr/bin/python3 -m flake8 --max-line-length 100 --extend-ignore E203 $(PYTHON_FILES)
	/usr/bin/python3 -m mypy --strict --cache-dir $(BUILD)/mypy $(TYPED_PYTHON_FILES)

lint-shell: lint-packages
	$(SHFMT) --diff $(SHELL_FILES)
	shellcheck $(SHELL_FILES)

format: lint-packages
	@clang-format -i $(C_FILES)
	$(BLACK) $(PYTHON_FILES)
	$(SHFMT) --write $(SHELL_FILES)
