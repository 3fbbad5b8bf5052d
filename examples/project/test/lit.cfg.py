# flake8: noqa: F821 (lit defines `config` and `lit_config`)
config.name = "survey"
lit_config.load_config(config, lit_config.params["pavo"])
