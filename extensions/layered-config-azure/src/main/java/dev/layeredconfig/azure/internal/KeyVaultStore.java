package dev.layeredconfig.azure.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * The {@code azure-kv} scheme.
 */
final class KeyVaultStore implements SecretStore, AutoCloseable {

	private static final String ROLE = " (role Key Vault Secrets User)";

	private static final Pattern NEXT_LINK = Pattern.compile("(https?://[^/]+)(/secrets/?\\?[\\w$&=%.~+/:-]*)");

	private final KeyVaultClient client = new KeyVaultClient();

	@Override
	public String scheme() {
		return "azure-kv";
	}

	@Override
	public Set<String> options() {
		return Set.of("secrets");
	}

	@Override
	public Map<SecretName, SecretResult> fetch(List<SecretName> names, LoadContext context) {
		SecretName name = names.get(0);
		AzureSettings settings = AzureSettings.of(context);
		SecretId id = SecretId.parse(name.name(), name.version(), settings);
		if (id.isPattern()) {
			throw new SourceException(Kind.MALFORMED, "a reference names one secret; a whole vault is a layer");
		}
		Reply reply = this.client.send(id.vault(), id.path() + KeyVaultClient.API_VERSION, null, settings, context)
			.orThrow(id.vault() + id.path(), "secrets/get" + ROLE);
		return Map.of(name, new SecretResult.Found(Secret.of(reply.at("value").text()),
				reply.at("id").optionalText().map(StringUtils::getFilename).orElse(null)));
	}

	@Override
	public @Nullable List<Member> list(Location location, LoadContext context) {
		AzureSettings settings = AzureSettings.of(context);
		SecretId id = SecretId.parse(location.target(), location.options().get("version"), settings);
		String chosen = location.options().get("secrets");
		if (!id.isPattern() && chosen == null) {
			return null;
		}
		if (!id.version().isEmpty() || (chosen != null && !id.name().equals("*"))) {
			throw new SourceException(Kind.MALFORMED, "a version is for one secret, and secrets= for a whole vault");
		}
		String start = id.name().substring(0, id.name().length() - 1);
		List<Member> members = ((chosen != null) ? split(chosen) : names(id.vault(), settings, context)).stream()
			.filter((name) -> name.length() > start.length() && StringUtils.startsWithIgnoreCase(name, start))
			.map((name) -> new Member(key(name.substring(start.length())),
					new SecretName(id.vault() + "/secrets/" + name, null), null))
			.toList();
		if (members.isEmpty()) {
			throw new SourceException(Kind.NOT_FOUND, "no enabled secret of " + id.vault() + " matches");
		}
		return members;
	}

	private static List<String> split(String names) {
		if (!Stream.of(names.split(",", -1)).allMatch((name) -> name.strip().matches(SecretId.NAME))) {
			throw new SourceException(Kind.MALFORMED,
					"secrets= takes names of letters, digits and -, separated by commas");
		}
		return List.of(StringUtils.tokenizeToStringArray(names, ","));
	}

	// As a variable name, shop-pool-size can match shop.pool-size. None starts with a
	// digit.
	private static String key(String name) {
		return Character.isLetter(name.charAt(0)) ? name.toUpperCase(Locale.ROOT).replace('-', '_') : name;
	}

	private List<String> names(Vault vault, AzureSettings settings, LoadContext context) {
		Map<String, Boolean> usable = new TreeMap<>();
		int mostFruitless = Math.max(200, context.limits().keys() / 500);
		int fruitless = 0;
		Optional<String> next = Optional.of("/secrets" + KeyVaultClient.API_VERSION + "&maxresults=25");
		while (next.isPresent()) {
			String path = next.get();
			Reply page = context.retry(() -> this.client.send(vault, path, null, settings, context)
				.orThrow(vault.url(), "secrets/list" + ROLE));
			int known = usable.size();
			// A managed secret is a certificate's private key, not a setting.
			for (Reply item : page.at("value").items()) {
				usable.put(nameOf(item),
						!item.at("managed").is(true) && !item.at("attributes").at("enabled").is(false));
			}
			context.limits().checkKeys(usable.size());
			fruitless = (usable.size() > known) ? 0 : fruitless + 1;
			if (fruitless > mostFruitless) {
				throw new SourceException(Kind.LIMIT, "the listing does not end: " + fruitless + " pages in a row hold "
						+ "no new secret; check the vault's address, or raise layered-config.limits.keys");
			}
			next = page.at("nextLink").optionalText().filter(StringUtils::hasText).map((link) -> pathOf(link, page));
			if (next.filter(path::equals).isPresent()) {
				throw new SourceException(Kind.MALFORMED, "the listing repeats a page; check the vault's address");
			}
		}
		usable.values().removeIf(Boolean.FALSE::equals);
		return List.copyOf(usable.keySet());
	}

	private static String nameOf(Reply item) {
		return item.at("id")
			.optionalText()
			.map((id) -> id.substring(id.lastIndexOf('/') + 1))
			.filter((name) -> name.matches(SecretId.NAME))
			.orElseThrow(item::malformed);
	}

	// Only the path is followed, so the token stays with the vault that was asked.
	private static String pathOf(String link, Reply page) {
		Matcher parts = NEXT_LINK.matcher(link);
		if (!parts.matches()) {
			throw page.malformed();
		}
		return parts.group(2);
	}

	@Override
	public void close() {
		this.client.close();
	}

}
