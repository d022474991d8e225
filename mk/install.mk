# make install        the binary, man page, library, header and .pc file; takes PREFIX and DESTDIR
# make uninstall      removes them
# make deb            packs them and the systemd unit as build/saddle_VERSION_ARCH.deb
# make test-install   uses both outside the checkout

PREFIX ?= /usr/local
DEB_MAINTAINER ?= The Saddle project
VERSION = $(shell sed -n 's/^.define SADDLE_VERSION "\(.*\)"/\1/p' core/saddle.h)

# These reach the recipes through the environment, where no character has a meaning.
install: export INSTALL_PREFIX = $(PREFIX)
install uninstall: export INSTALL_ROOT = $(DESTDIR)$(PREFIX)
deb: export MAINTAINER = $(value DEB_MAINTAINER)

.PHONY: install uninstall deb test-install

install: all
	$(call say,INSTALL,"$$INSTALL_ROOT")
	$(Q)install -D -m 755 -t "$$INSTALL_ROOT/bin" $(BUILD)/saddle
	$(Q)install -D -m 644 -t "$$INSTALL_ROOT/share/man/man1" deploy/saddle.1
	$(Q)install -D -m 644 -t "$$INSTALL_ROOT/lib" $(BUILD)/libsaddle.a
	$(Q)install -D -m 644 -t "$$INSTALL_ROOT/include" core/saddle.h
	$(Q)install -D -m 644 mk/saddle.pc.in "$$INSTALL_ROOT/lib/pkgconfig/saddle.pc"
	$(Q){ printf 'prefix=%s\n' "$$INSTALL_PREFIX" | sed "s/[ \"'#\\]/\\\\&/g"; \
		sed 's/@VERSION@/$(VERSION)/' mk/saddle.pc.in; } >"$$INSTALL_ROOT/lib/pkgconfig/saddle.pc"

uninstall:
	$(Q)cd "$$INSTALL_ROOT" && $(RM) bin/saddle share/man/man1/saddle.1 lib/libsaddle.a \
		include/saddle.h lib/pkgconfig/saddle.pc

deb: all
	@$(NEED) dpkg-dev
	$(Q)$(RM) -r $(BUILD)/deb $(BUILD)/saddle_*.deb
	$(Q)$(MAKE) --no-print-directory install PREFIX=/usr DESTDIR=$(BUILD)/deb
	$(Q)deploy/debian/pack.sh $(BUILD)/deb $(VERSION) "$$MAINTAINER"

test-install: deb
	@$(NEED) python3
	SADDLE_BUILD=$(BUILD) $(UNITTEST) tests/deploy/test_install.py
