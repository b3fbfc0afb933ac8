package dev.layeredconfig.aws.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;

import dev.layeredconfig.aws.internal.FakeAws.Call;
import dev.layeredconfig.aws.internal.FakeAws.Refusal;

/**
 * Secrets Manager's documented limits, paging and errors.
 */
final class FakeSecrets {

	final Set<String> deleted = ConcurrentHashMap.newKeySet();

	final Set<String> forbidden = ConcurrentHashMap.newKeySet();

	/** Versions by partial ARN, oldest first. */
	private final Map<String, List<Object>> secrets = new ConcurrentSkipListMap<>();

	FakeSecrets(FakeAws aws) {
		aws.operations.put("secretsmanager:GetSecretValue", (call) -> read(call, call.text("SecretId")));
		aws.operations.put("secretsmanager:BatchGetSecretValue", this::batch);
		aws.operations.put("secretsmanager:ListSecrets", this::list);
	}

	static String partialArn(String region, String account, String name) {
		return "arn:aws:secretsmanager:" + region + ":" + account + ":secret:" + name;
	}

	static String versionId(int number) {
		return "00000000-0000-0000-0000-%012d".formatted(number);
	}

	void put(String nameOrPartialArn, Object... versions) {
		this.secrets.put(qualified(App.REGION, nameOrPartialArn), List.of(versions));
	}

	private static String qualified(String region, String id) {
		return id.startsWith("arn:") ? id.replaceFirst("-AbC123$", "") : partialArn(region, FakeAws.ACCOUNT, id);
	}

	private Map<String, Object> read(Call call, String id) {
		if (!id.matches("[\\w/+=.@:-]+")) {
			throw new Refusal(400, "ValidationException", "Invalid name.");
		}
		String arn = qualified(call.region(), id);
		String name = arn.split(":secret:")[1];
		if (this.forbidden.contains(name)) {
			throw Refusal.denied("secretsmanager:GetSecretValue");
		}
		if (this.deleted.contains(name)) {
			throw new Refusal(400, "InvalidRequestException",
					"You can't perform this operation on the secret because it was marked for deletion.");
		}
		List<Object> versions = arn.contains(":" + call.region() + ":") ? this.secrets.getOrDefault(arn, List.of())
				: List.of();
		int number = switch (call.text("VersionStage")) {
			case "", "AWSCURRENT" -> versions.size();
			case "AWSPREVIOUS" -> versions.size() - 1;
			default -> 0;
		};
		if (!call.text("VersionId").isEmpty()) {
			number = Integer.parseInt(call.text("VersionId").substring(24));
		}
		if (number < 1 || number > versions.size()) {
			throw new Refusal(400, "ResourceNotFoundException", "Secrets Manager can't find the specified secret.");
		}
		Object value = versions.get(number - 1);
		return Map.of("ARN", arn + "-AbC123", "Name", name, "VersionId", versionId(number),
				(value instanceof byte[]) ? "SecretBinary" : "SecretString", value);
	}

	private Object batch(Call call) {
		List<Object> values = new ArrayList<>();
		List<Object> errors = new ArrayList<>();
		for (String id : call.list("SecretIdList", 20)) {
			try {
				// Not in the order asked for.
				values.add(0, read(call, id));
			}
			catch (Refusal refusal) {
				if (refusal.code.equals("ValidationException")) {
					throw refusal;
				}
				errors.add(Map.of("SecretId", id, "ErrorCode", refusal.code, "Message", refusal.getMessage()));
			}
		}
		return Map.of("SecretValues", values, "Errors", errors);
	}

	private Object list(Call call) {
		String prefix = qualified(call.region(), call.body().at("/Filters/0/Values/0").asString());
		int size = call.body().path("MaxResults").asInt(10);
		if (size > 100) {
			throw new Refusal(400, "ValidationException", "MaxResults is at most 100");
		}
		List<Map<String, String>> all = this.secrets.keySet()
			.stream()
			.filter((arn) -> arn.startsWith(prefix))
			.map((arn) -> Map.of("Name", arn.split(":secret:")[1]))
			.toList();
		return page(call, "SecretList", all, size);
	}

	/** The first page is empty, as AWS allows any page to be. */
	static Map<String, Object> page(Call call, String field, List<?> all, int size) {
		boolean first = call.text("NextToken").isEmpty();
		int from = first ? 0 : Integer.parseInt(call.text("NextToken"));
		int to = first ? 0 : Math.min(from + size, all.size());
		Map<String, Object> page = new HashMap<>(Map.of(field, all.subList(from, to)));
		if (to < all.size()) {
			page.put("NextToken", String.valueOf(to));
		}
		return page;
	}

}
