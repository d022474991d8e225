# The API's description and the web pages go into the binary, which so needs no file beside it.

# Compiles the programs that the build itself runs. Set it to cross-compile.
CC_FOR_BUILD ?= $(CC)

EMBEDDED := openapi.yaml $(BUILD)/embedded/openapi.json \
	$(sort $(wildcard $(foreach type,html css js svg,server/web/*.$(type) server/web/*/*.$(type))))

$(BUILD)/embedded/yaml_to_json: mk/yaml_to_json.c | build-packages
	@mkdir -p $(@D)
	$(CC_FOR_BUILD) -std=c11 $(WARNINGS) -o $@ $< -lyaml

$(BUILD)/embedded/openapi.json: openapi.yaml $(BUILD)/embedded/yaml_to_json
	$(BUILD)/embedded/yaml_to_json <$< >$@

# The folders are prerequisites so that removing a file counts as a change.
$(BUILD)/embedded/assets.c: mk/embed.sh $(EMBEDDED) $(sort $(dir $(filter server/%,$(EMBEDDED))))
	mk/embed.sh $(EMBEDDED) >$@

$(BUILD)/embedded/assets.o: $(BUILD)/embedded/assets.c server/http/assets.h | build-packages
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -c -o $@ $<

$(BUILD)/saddle $(BUILD)/server.a: $(BUILD)/embedded/assets.o
