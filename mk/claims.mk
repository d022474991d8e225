# make lint-claims   fails if a file outside core/proof/ sets a claim of proof, and names the line

CLAIMS := optimal|unique\[[^]]*\]|ranges(\.|->)complete|(selection|correlation)(\.|->)bound
CERTIFIED := proven|by_value|proof(\.|->)bound|settled\[[^]]*\]

.PHONY: lint-claims
lint: lint-claims

lint-claims:
	$(Q)! grep -rnE --exclude-dir=proof '(\.|->)($(CLAIMS)|$(CERTIFIED)) *[|&]?=[^=]' core api
