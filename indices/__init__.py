from fairfloat import renamed

renamed.install()
