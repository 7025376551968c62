# The pages in docs/wiring/ are made from the profiles. A test checks that they are current.

.PHONY: wiring-pages
wiring-pages: $(BUILD)/panelctl $(BUILD)/panels ## Write docs/wiring/ afresh
	@mkdir -p docs/wiring
	@set -e; for name in $(basename $(notdir $(wildcard conf/panels/*.conf))); do \
		$(BUILD)/panelctl wiring conf/panels/$$name.conf --defaults --markdown \
			--svg docs/wiring/$$name.svg >docs/wiring/$$name.md; \
	done
