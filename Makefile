# make          builds build/saddle and build/libsaddle.a
# make run      starts the service; FLAGS='--port 9000' passes flags
# make test     runs the tests; ONLY=zerosum picks them by name, TEST_SCALE=10 runs more rounds
# V=1 shows each command in full. The other targets are described in the files under mk/.

BUILD ?= build
CFLAGS ?= -O2 -g

# For example SANITIZE=address,undefined, with a BUILD folder of its own.
ifdef SANITIZE
SANITIZER_FLAGS := -fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer
# An instrumented loop cannot be vectorised, and clang warns of each.
SANITIZER_FLAGS += $(if $(findstring clang,$(CC)),-Wno-pass-failed)
endif

# Asked at each use, since the same run of make may have installed OpenBLAS.
LIBRARY_CPPFLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags openblas 2>/dev/null))
ALL_CPPFLAGS = -I. -D_GNU_SOURCE $(LIBRARY_CPPFLAGS) $(CPPFLAGS)
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wformat=2 \
	$(if $(WERROR),-Werror)
# No contraction: the error-free sums in core/ need each operation rounded as written.
ALL_CFLAGS = -std=c11 -pthread -fPIC -fvisibility=hidden -fopenmp-simd -ffp-contract=off \
	-fno-math-errno -fno-trapping-math -fstack-protector-strong $(WARNINGS) $(SANITIZER_FLAGS) \
	$(CFLAGS)

CORE_LIBS := -lglpk -lopenblas -lgmp -lm
API_LIBS := -ljansson -lzip -lexpat -lz $(CORE_LIBS)
SERVER_LIBS := -lmicrohttpd $(API_LIBS)
TEST_LIBS := -lcmocka -lcurl $(SERVER_LIBS)

# A recipe names its step with $(call say,STEP), and starts each command with $(Q).
Q := $(if $V,,@)
SILENT := $(findstring s,$(firstword -$(MAKEFLAGS)))
say = $(if $V$(SILENT),,@printf '  %-6s %s\n' '$(1)' '$(or $(2),$@)')

objects_in = $(patsubst %.c,$(BUILD)/%.o,$(sort $(wildcard $(1)/*.c $(1)/*/*.c $(1)/*/*/*.c)))
CORE_OBJECTS := $(call objects_in,core)
API_OBJECTS := $(call objects_in,api)
SERVER_OBJECTS := $(call objects_in,server)
SUPPORT_OBJECTS := $(call objects_in,tests/support)
define LINK
$(call say,LINK)
$(Q)$(CC) $(ALL_CFLAGS) $(LDFLAGS) -Wl,--as-needed -o $@ $(filter %.o %.a,$^)
endef

.PHONY: all clean
.SECONDARY:
.DELETE_ON_ERROR:

all: $(BUILD)/saddle $(BUILD)/libsaddle.a

$(BUILD)/%.o: %.c | build-packages
	@mkdir -p $(@D)
	$(call say,CC,$<)
	$(Q)$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/saddle: $(SERVER_OBJECTS) $(API_OBJECTS) $(CORE_OBJECTS)
	$(LINK) $(SERVER_LIBS)

# One object in which only the names of saddle.h stay global.
$(BUILD)/libsaddle.a: $(CORE_OBJECTS)
	$(call say,AR)
	$(Q)$(LD) -r -o $(BUILD)/libsaddle.o $^
	$(Q)objcopy --localize-hidden $(BUILD)/libsaddle.o
	$(Q)$(AR) rcs $@ $(BUILD)/libsaddle.o

# Archives, from which a test or a benchmark links only what it uses. Objects are appended, not
# replaced, since two folders may each have one of the same name.
$(BUILD)/core.a: $(CORE_OBJECTS)
$(BUILD)/api.a: $(API_OBJECTS)
$(BUILD)/server.a: $(filter-out %/main.o,$(SERVER_OBJECTS))
$(BUILD)/support.a: $(SUPPORT_OBJECTS)
$(BUILD)/core.a $(BUILD)/api.a $(BUILD)/server.a $(BUILD)/support.a:
	@$(RM) $@
	$(call say,AR)
	$(Q)$(AR) qcs $@ $^

clean:
	$(RM) -r $(BUILD)

include $(sort $(wildcard mk/*.mk))
-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d $(BUILD)/*/*/*/*.d)
