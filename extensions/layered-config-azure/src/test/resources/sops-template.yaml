shop:
    database:
        username: ENC[AES256_GCM,data:po2A2gBe/o0=,iv:W2ptDDQ2XLjIgZaNatu5LAHvItG08hyF1H6cI5x6NcU=,tag:WfcIcxXUSMsUJdiU9sqf4w==,type:str]
        password: ENC[AES256_GCM,data:99CVYcutWyowixgQhXPDNsQR6A==,iv:FXRJtPj6F6hBj2a4dOq3D6R9jx1zNsNUB/l8HGbi+nI=,tag:pKPZLLCJnXxDwrIKaVvrPg==,type:str]
    payments:
        api-key: ENC[AES256_GCM,data:sQi9osPCfqJY12uei+NoKkVMGVkAODUm,iv:bcGc/uJtuhBgSU+vvFk/TN9JrrmGZMGAC/U/gwbxzcg=,tag:7w9xdX1Y/T38a0EC4zlBfw==,type:str]
sops:
    KEYS
    lastmodified: "2026-12-18T20:25:20Z"
    mac: ENC[AES256_GCM,data:qy7rJ9V+zuQz1K23Y4V7jslvUxVvuk/UMDevkgU1P8AzReIdGZS31iiYipoYs8QWpATbD4D0xBdp7oOjsqrHFVMReaig94R6a7BsKhWXiaokBy/TTVgEPY3MCjhq6kAKKsY11aoSLaEPQC+V8xMedOZ/B9vsPu3Z2fZzWS8lSlU=,iv:tWKAHC5320JIpbOhh6Co4m20WOUmVozjqs5DmdiH/hc=,tag:r1Hd7cFsJKe9YlTsH7DFgQ==,type:str]
    unencrypted_suffix: _unencrypted
    version: 3.13.2
