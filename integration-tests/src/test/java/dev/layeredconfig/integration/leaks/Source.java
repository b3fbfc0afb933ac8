package dev.layeredconfig.integration.leaks;

import java.util.Locale;

import dev.layeredconfig.integration.Site;

/** Each way in which a secret reaches a key. */
enum Source {

	SOPS {
		@Override
		String plant(Site site, String key) {
			return layer("sops:classpath:secrets.enc.yaml?map.shop.payments.api-key=" + key);
		}
	},

	SOPS_REFERENCE {
		@Override
		String plant(Site site, String key) {
			return key + ": ${sops@classpath:secrets.enc.yaml#shop.payments.api-key}";
		}
	},

	DIRECTORY {
		@Override
		String plant(Site site, String key) {
			site.file("planted/dir/" + key, VALUE);
			return layer("dir:{dir}/planted/dir");
		}
	},

	FILE_VARIABLE {
		@Override
		String plant(Site site, String key) {
			site.file("planted/value", VALUE)
				.env("ACME_" + key.replace('.', '_').toUpperCase(Locale.ROOT) + "_FILE", "{dir}/planted/value");
			return "";
		}
	},

	SECRET_FILE {
		@Override
		String plant(Site site, String key) {
			site.file("planted/file.yml", key + ": " + VALUE);
			return layer("file:{dir}/planted/file.yml?secret=true");
		}
	},

	STORE {
		@Override
		String plant(Site site, String key) {
			site.file("planted/value", VALUE);
			return key + ": ${box@{dir}/planted/value}";
		}
	},

	PLACEHOLDER {
		@Override
		String plant(Site site, String key) {
			site.file("planted/value", VALUE);
			return "bland: ${box@{dir}/planted/value}\n" + key + ": around-${bland}-it";
		}
	};

	static final String SETTINGS = """
			layered-config.env-prefix: ACME
			layered-config.env-files: true
			layered-config.sops.age-key-files: classpath:demo-age-key.txt
			""";

	/** Not a number and not a URI. */
	static final String VALUE = "Zq7x marker k9";

	/** Gives a key the secret, and gives the lines that application.yml needs for it. */
	abstract String plant(Site site, String key);

	private static String layer(String location) {
		return "layered-config.layers: [ '" + location + "' ]\n";
	}

}
