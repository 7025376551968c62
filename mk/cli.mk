.PHONY: readme-picture

readme-picture: all ## Make docs/images/readme.png again from a virtual panel; needs ffmpeg
	docs/images/readme.sh $(BUILD) docs/images/readme.png
