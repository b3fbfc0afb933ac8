package dev.layeredconfig.gcp.internal;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

import com.google.auth.oauth2.GoogleCredentials;
import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * The {@code gcp-sm} scheme.
 */
final class SecretManagerStore implements SecretStore, AutoCloseable {

	private static final String ACCESS = "secretmanager.versions.access (roles/secretmanager.secretAccessor)";

	private static final String LIST = "secretmanager.secrets.list (roles/secretmanager.viewer)";

	private final Login login = new Login();

	@Override
	public String scheme() {
		return "gcp-sm";
	}

	@Override
	public Set<String> options() {
		return Set.of("filter");
	}

	@Override
	public Map<SecretName, SecretResult> fetch(List<SecretName> names, LoadContext context) {
		SecretName name = names.get(0);
		SecretPath written = SecretPath.parse(name.name(), name.version());
		if (written.isPattern()) {
			throw new SourceException(Kind.MALFORMED, "a reference names one secret; * is for layers");
		}
		GoogleApi api = api(context);
		SecretPath path = complete(written, api);
		Reply reply = api.send(url(path, api) + path.resource() + ":access", null)
			.orThrow(path.resource(), ACCESS, this.login);
		String version = StringUtils.getFilename(reply.text("name"));
		return Map.of(name, new SecretResult.Found(Secret.of(reply.at("payload").bytes("data")),
				GcpSettings.first(version).orElse(null)));
	}

	@Override
	public @Nullable List<Member> list(Location location, LoadContext context) {
		SecretPath written = SecretPath.parse(location.target(), location.options().get("version"));
		String filter = location.options().get("filter");
		if (!written.isPattern()) {
			if (filter != null) {
				throw new SourceException(Kind.MALFORMED, "filter= needs a target that ends in *");
			}
			return null;
		}
		GoogleApi api = api(context);
		SecretPath path = complete(written, api);
		String start = path.secret().substring(0, path.secret().length() - 1);
		Map<String, Member> members = new LinkedHashMap<>();
		for (String id : ids(path, filter, api)) {
			if (id.startsWith(start) && id.length() > start.length()) {
				Member member = new Member(key(id.substring(start.length())),
						new SecretName(path.parent() + "/secrets/" + id, path.version()), null);
				Member other = members.put(member.key(), member);
				if (other != null) {
					throw new SourceException(Kind.CONFLICT,
							other.name().name() + " and " + id + " set the same key; rename one");
				}
			}
		}
		if (members.isEmpty()) {
			throw new SourceException(Kind.NOT_FOUND, "no secret of " + path.parent() + " matches");
		}
		return List.copyOf(members.values());
	}

	private Set<String> ids(SecretPath path, @Nullable String filter, GoogleApi api) {
		Set<String> ids = new TreeSet<>();
		Limits limits = api.context().limits();
		int idlePages = 0;
		String token = "";
		do {
			String url = url(path, api) + path.parent() + "/secrets?pageSize=1000" + parameter("filter", filter)
					+ parameter("pageToken", token);
			Reply page = api.context().retry(() -> api.send(url, null).orThrow(path.parent(), LIST, this.login));
			boolean grew = ids.addAll(page.list("secrets").stream().map(SecretManagerStore::id).toList());
			limits.checkKeys(ids.size());
			String next = page.text("nextPageToken");
			if (!next.isEmpty() && next.equals(token)) {
				throw new SourceException(Kind.MALFORMED, "the listing repeats a page; check the endpoint");
			}
			// Any page may be empty, so only a long run of them shows a fault.
			idlePages = grew ? 0 : idlePages + 1;
			if (idlePages > Math.max(200, limits.keys() / 500)) {
				throw new SourceException(Kind.LIMIT, "the listing does not end: " + idlePages + " pages in a row "
						+ "hold no new secret; check the endpoint, or raise layered-config.limits.keys");
			}
			token = next;
		}
		while (!token.isEmpty());
		return ids;
	}

	private static String id(Reply secret) {
		String name = secret.text("name");
		String id = name.substring(name.lastIndexOf('/') + 1);
		if (!id.matches("[\\w-]{1,255}")) {
			throw secret.malformed();
		}
		return id;
	}

	// As a variable name, shop-pool-size can match shop.pool-size. None starts with a
	// digit.
	private static String key(String id) {
		return Character.isLetter(id.charAt(0)) ? id.toUpperCase(Locale.ROOT).replace('-', '_') : id;
	}

	private static String parameter(String name, @Nullable String value) {
		return StringUtils.hasText(value)
				? "&" + name + "=" + URLEncoder.encode(value, StandardCharsets.UTF_8).replace("+", "%20") : "";
	}

	private GoogleApi api(LoadContext context) {
		GcpSettings settings = GcpSettings.of(context);
		return new GoogleApi(this.login, this.login.credentials(settings, Map.of(), context), settings, context);
	}

	private static SecretPath complete(SecretPath path, GoogleApi api) {
		Map<String, String> variables = api.context().variables();
		return path.complete(() -> GcpSettings
			.first(api.settings().project(), variables.get("GOOGLE_CLOUD_PROJECT"), variables.get("GCLOUD_PROJECT"))
			.or(() -> GcpSettings
				.first((api.credentials() instanceof GoogleCredentials google) ? google.getProjectId() : null))
			.or(new Gcloud(variables)::activeProject)
			.orElseThrow(() -> new SourceException(Kind.MISSING,
					"no project is known; set layered-config.gcp.project or GOOGLE_CLOUD_PROJECT")),
				api.settings().location());
	}

	private static String url(SecretPath path, GoogleApi api) {
		return GoogleApi.endpoint(GcpSettings.first(api.settings().endpoint()).orElse(path.host()),
				"layered-config.gcp.endpoint") + "/v1/";
	}

	@Override
	public void close() {
		this.login.forget();
	}

}
