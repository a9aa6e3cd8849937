# Render every master for television, and check the result against approved renders.
COLORPIPE ?= colorpipe
MASTERS ?= masters
SHARD ?= 1/1

.PHONY: render check approve

render:
	$(COLORPIPE) render $(MASTERS) -r --to tv -o rendered/ --format png --update --shard $(SHARD) --report report.json --max-out-of-gamut 20

check: render
	$(COLORPIPE) diff approved rendered --max-mean 0.2 --max 2 --max-alpha 0 --html diff.html

approve:
	$(COLORPIPE) render $(MASTERS) -r --to tv -o approved/ --format png
