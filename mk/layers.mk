# make lint-layers   checks that includes point one way: server → api → core, and down the core

.PHONY: lint-layers
lint: lint-layers

lint-layers:
	@mk/layers.sh
