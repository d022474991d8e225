# Debian packages. A target declares its own in the first line of its recipe:
#
#     lint-shell:
#         @$(NEED) shellcheck shfmt
#
# That installs those that are missing, or lists them on a system without apt or with
# INSTALL_PACKAGES=no. If a prerequisite needs them too, give it a phony order-only prerequisite
# with that line, as every object file has below.

NEED := mk/need.sh

BUILD_PACKAGES := gcc libc6-dev pkgconf libglpk-dev libgmp-dev libjansson-dev libmicrohttpd-dev \
	libopenblas-pthread-dev libexpat1-dev libyaml-dev libzip-dev zlib1g-dev
TEST_PACKAGES := libcmocka-dev libcurl4-openssl-dev libopenblas0-openmp lrslib

.PHONY: build-packages test-packages

# Plain `make` installs nothing.
build-packages:
	@$(NEED) $(if $(filter-out all clean,$(MAKECMDGOALS)),,--list) $(BUILD_PACKAGES)

test-packages: build-packages
	@$(NEED) $(TEST_PACKAGES)

$(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/*/*.c)): | test-packages
