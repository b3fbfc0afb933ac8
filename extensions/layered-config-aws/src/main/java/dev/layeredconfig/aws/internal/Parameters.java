package dev.layeredconfig.aws.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore.Member;
import dev.layeredconfig.spi.SourceException;
import software.amazon.awssdk.utils.SdkAutoCloseable;

/**
 * Reads parameters by name and by path.
 */
final class Parameters implements SdkAutoCloseable {

	private static final SecretResult NOT_FOUND = new SecretResult.Failed(Kind.NOT_FOUND,
			"not found; check the name, the version and the region (a layer's path must end with /)");

	private static final SecretResult NO_NAME = new SecretResult.Failed(Kind.MALFORMED,
			"no parameter can have this name; names are letters, digits and _.-/");

	private static final SecretResult UNREADABLE = new SecretResult.Failed(Kind.DENIED,
			"it exists but cannot be decrypted; check that its KMS key is enabled, and grant kms:Decrypt on it");

	// Also an ARN, a selector, and the name of a secret after /aws/reference/.
	private static final Pattern ID = Pattern.compile("[\\w./:+=@-]+");

	private final ParameterCalls calls;

	private volatile boolean batchDenied;

	Parameters(ParameterCalls calls) {
		this.calls = calls;
	}

	Map<SecretName, SecretResult> fetch(List<SecretName> names, LoadContext context) {
		if (names.size() == 1) {
			// Policies grant either of the two actions, and often not both.
			Supplier<Map<SecretName, SecretResult>> batch = () -> fetchBatch(names, context);
			Supplier<Map<SecretName, SecretResult>> single = () -> fetchOne(names.get(0), context);
			return this.batchDenied ? either(single, batch) : either(batch, single);
		}
		try {
			return this.batchDenied ? Map.of() : fetchBatch(names, context);
		}
		catch (SourceException ex) {
			// One denied or misspelled name fails them all; single reads show which.
			if (Failures.byPolicy(ex)) {
				this.batchDenied = true;
				context.notice("aws-ssm reads parameters one by one; to read 10 a request, "
						+ "grant ssm:GetParameters on all of them");
			}
			else if (ex.kind() != Kind.MALFORMED) {
				throw ex;
			}
			return Map.of();
		}
	}

	private static <T> T either(Supplier<T> first, Supplier<T> second) {
		try {
			return first.get();
		}
		catch (SourceException denial) {
			if (!Failures.byPolicy(denial)) {
				throw denial;
			}
			try {
				return second.get();
			}
			catch (SourceException ex) {
				throw Failures.byPolicy(ex) ? denial : ex;
			}
		}
	}

	private Map<SecretName, SecretResult> fetchOne(SecretName name, LoadContext context) {
		return Map.of(name, this.calls.getParameter(id(name), context).parameters().get(0).found());
	}

	private Map<SecretName, SecretResult> fetchBatch(List<SecretName> names, LoadContext context) {
		List<String> ids = names.stream().map(Parameters::id).distinct().toList();
		ParameterCalls.Reply reply = this.calls.getParameters(ids, true, context);
		Map<String, SecretResult> byId = byId(ids, reply);
		if (!reply.invalid().isEmpty()) {
			byId.putAll(whyInvalid(reply.invalid(), context));
		}
		if (byId.isEmpty()) {
			throw new SourceException(Kind.MALFORMED, "the reply names no parameter; check the endpoint");
		}
		Map<SecretName, SecretResult> results = new HashMap<>();
		for (SecretName name : names) {
			results.computeIfAbsent(name, (unused) -> byId.get(id(name)));
		}
		return results;
	}

	private static Map<String, SecretResult> byId(List<String> ids, ParameterCalls.Reply reply) {
		Map<String, SecretResult> byId = new HashMap<>();
		for (ParameterCalls.Item parameter : reply.parameters()) {
			String selector = (parameter.selector() != null) ? parameter.selector().replaceFirst("^:?", ":") : "";
			byId.put(parameter.name() + selector, parameter.found());
			byId.put(parameter.arn() + selector, parameter.found());
			if (ids.size() == 1) {
				byId.put(ids.get(0), parameter.found());
			}
		}
		return byId;
	}

	/**
	 * AWS gives no reason for an invalid name. Asking again without decryption needs no
	 * further permission, and shows which of them exist.
	 */
	private Map<String, SecretResult> whyInvalid(List<String> invalid, LoadContext context) {
		Map<String, SecretResult> reasons = new HashMap<>();
		invalid.forEach((id) -> reasons.put(id, ID.matcher(id).matches() ? NOT_FOUND : NO_NAME));
		// AWS refuses to read a reference to Secrets Manager without decryption.
		List<String> ids = invalid.stream()
			.filter((id) -> NOT_FOUND.equals(reasons.get(id)) && !id.contains("/aws/reference/"))
			.toList();
		if (!ids.isEmpty()) {
			byId(ids, this.calls.getParameters(ids, false, context)).keySet()
				.forEach((id) -> reasons.replace(id, UNREADABLE));
		}
		return reasons;
	}

	List<Member> under(String path, LoadContext context) {
		if (!path.startsWith("/")) {
			throw new SourceException(Kind.MALFORMED, "a path of parameters starts and ends with /");
		}
		return Pages.read(context, (token) -> {
			ParameterCalls.Reply page = this.calls.getParametersByPath(path, token, context);
			return new Pages.Page(page.parameters().stream().map((parameter) -> member(path, parameter)).toList(),
					page.next());
		});
	}

	private static Member member(String path, ParameterCalls.Item parameter) {
		String name = parameter.name();
		// Under the root path, a name may lack its slash.
		String relative = name.startsWith(path) ? name.substring(path.length()) : name;
		return new Member(Names.key(relative), new SecretName(name, null), parameter.found());
	}

	private static String id(SecretName name) {
		return (name.version() != null) ? name.name() + ":" + name.version() : name.name();
	}

	@Override
	public void close() {
		this.calls.close();
	}

}
