# make test-deploy     checks the files of deploy/ and the Dockerfile, without running them
# make test-balancer   runs replicas behind a real HAProxy and a real nginx

UNITTEST = /usr/bin/python3 -B -m unittest -v

.PHONY: test-deploy test-balancer

tests/deploy/node_modules: tests/deploy/package-lock.json | node-packages
	cd $(@D) && npm ci --ignore-scripts --no-audit --no-fund
	@touch $@

test-deploy: $(BUILD)/saddle tests/deploy/node_modules
	@$(NEED) docker-compose haproxy python3-yaml systemd
	SADDLE_BINARY=$< $(UNITTEST) tests/deploy/test_syntax.py tests/deploy/test_agreement.py \
		tests/deploy/test_packages.py

test-balancer: $(BUILD)/saddle
	@$(NEED) haproxy nginx python3-yaml
	SADDLE_BINARY=$< $(UNITTEST) tests/deploy/test_haproxy.py tests/deploy/test_nginx.py
