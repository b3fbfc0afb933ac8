package dev.layeredconfig.aws.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.services.secretsmanager.SecretsManagerClient;

/**
 * The {@code aws-sm} scheme.
 */
class SecretsManagerStore implements SecretStore, AutoCloseable {

	private static final int BATCH = 20;

	private static final String READ = "secretsmanager:GetSecretValue";

	private static final String STAGE = "stage:";

	private final Lazy<SecretCalls> usual = new Lazy<>();

	private final Lazy<SecretCalls> ownClient = new Lazy<>();

	private volatile boolean batchDenied;

	@Override
	public String scheme() {
		return "aws-sm";
	}

	@Override
	public List<List<SecretName>> batches(List<SecretName> names) {
		// The batch call takes no versions.
		List<SecretName> current = names.stream().filter((name) -> name.version() == null).toList();
		List<List<SecretName>> batches = new ArrayList<>(Names.batches(current, this.batchDenied ? 1 : BATCH));
		names.stream().filter((name) -> name.version() != null).map(List::of).forEach(batches::add);
		return batches;
	}

	@Override
	public Map<SecretName, SecretResult> fetch(List<SecretName> names, LoadContext context) {
		if (names.size() == 1) {
			return Map.of(names.get(0), fetchOne(names.get(0), context));
		}
		try {
			return this.batchDenied ? Map.of() : fetchBatch(names, context);
		}
		catch (SourceException ex) {
			// Single reads may be allowed, and they show which name is at fault.
			if (Failures.byPolicy(ex)) {
				this.batchDenied = true;
				context.notice("aws-sm reads secrets one by one; to read " + BATCH
						+ " a request, grant secretsmanager:BatchGetSecretValue on \"*\"");
			}
			else if (ex.kind() != Kind.MALFORMED && ex.kind() != Kind.DISABLED) {
				throw ex;
			}
			return Map.of();
		}
	}

	private SecretResult fetchOne(SecretName name, LoadContext context) {
		String version = name.version();
		if (version != null && version.startsWith(STAGE)) {
			return calls(context).getSecretValue(name.name(), null, version.substring(STAGE.length()), context)
				.result();
		}
		boolean id = version != null && version.length() >= 32 && version.length() <= 64;
		return calls(context).getSecretValue(name.name(), id ? version : null, id ? null : version, context).result();
	}

	private Map<SecretName, SecretResult> fetchBatch(List<SecretName> names, LoadContext context) {
		SecretCalls.Batch reply = calls(context).batchGetSecretValue(names.stream().map(SecretName::name).toList(),
				context);
		// A value does not say how it was asked for: by name, partial ARN or whole ARN.
		Map<@Nullable String, SecretResult> byId = new HashMap<>();
		for (SecretCalls.Item secret : reply.secrets()) {
			byId.put(secret.name(), secret.result());
			String arn = secret.arn();
			if (arn != null) {
				byId.put(arn, secret.result());
				byId.putIfAbsent(arn.replaceFirst("-\\w{6}$", ""), secret.result());
			}
		}
		for (SecretCalls.Refusal refusal : reply.refusals()) {
			byId.put(refusal.id(),
					Failures.asResult(Failures.of(String.valueOf(refusal.code()), refusal.message(), READ)));
		}
		Map<SecretName, SecretResult> results = new HashMap<>();
		for (SecretName name : names) {
			results.computeIfAbsent(name, (unused) -> byId.get(name.name()));
		}
		return results;
	}

	@Override
	public @Nullable List<Member> list(Location location, LoadContext context) {
		String path = location.target();
		if (!path.endsWith("/")) {
			return null;
		}
		return Pages.read(context, (token) -> {
			SecretCalls.Listing page = calls(context).listSecrets(path, token, context);
			List<Member> members = page.names()
				.stream()
				.filter((name) -> name.startsWith(path))
				.map((name) -> new Member(Names.key(name.substring(path.length())), new SecretName(name, null), null))
				.toList();
			return new Pages.Page(members, page.next());
		});
	}

	private SecretCalls calls(LoadContext context) {
		if (context.registered(SecretsManagerClient.class) != null) {
			return this.ownClient.get(SdkSecretCalls::new);
		}
		return this.usual.get(() -> hasInterceptors(context) ? new SdkSecretCalls() : new SignedSecretCalls());
	}

	/** Only the SDK's client shows its calls to interceptors, such as a tracer's. */
	private static boolean hasInterceptors(LoadContext context) {
		return Stream.of("global/handlers", "services/secretsmanager")
			.anyMatch((place) -> context.classLoader()
				.getResource("software/amazon/awssdk/" + place + "/execution.interceptors") != null);
	}

	@Override
	public void close() {
		this.usual.close();
		this.ownClient.close();
	}

}
