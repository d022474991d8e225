# make lint-server-order   fails if modules of server/ include each other in a loop, and names it

.PHONY: lint lint-server-order
lint: lint-server-order

# A module is a source file with its header.
lint-server-order:
	$(Q)grep -r --include='*.[ch]' '^#include "server/' server | \
		sed 's/\.[ch]:#include "/ /; s/\.h"$$//' | tsort >/dev/null
