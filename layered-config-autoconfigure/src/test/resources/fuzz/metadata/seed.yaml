a: [0x1f, 0o7, 1_0, 2.5e-7, .inf, 2024-03-01, 2024-03-01t10:00:00.5+01:00, True, ~, !!binary AA==]
sops:
    age:
        - {enc: a, recipient: age1b}
    encrypted_suffix: _secret
    lastmodified: "2024-03-01T10:00:00Z"
    mac: ENC[AES256_GCM,data:AA==,iv:AA==,tag:AAAAAAAAAAAAAAAAAAAAAA==,type:str]
