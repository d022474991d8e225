# make test-writers   has the real pandas, NumPy and openpyxl write thousands of seeded games, and
#                     checks how the service reads each. TEST_SCALE=10 writes more.

.PHONY: test-writers
test-writers: $(BUILD)/saddle
	@$(NEED) python3-jinja2 python3-numpy python3-openpyxl python3-pandas python3-tabulate
	SADDLE_BINARY=$< OPENBLAS_NUM_THREADS=1 $(UNITTEST) tests/writers/test_writers.py
