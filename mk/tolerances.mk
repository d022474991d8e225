# make lint-tolerances   checks that no two files of core/ define a floating-point constant's name

.PHONY: lint-tolerances
lint: lint-tolerances

lint-tolerances:
	@mk/tolerances.sh
