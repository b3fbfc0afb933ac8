package dev.layeredconfig.internal.sops;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.internal.sops.SopsMetadata.Recipient;
import dev.layeredconfig.internal.source.OverlappingCalls;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SopsKeyUnwrapper;
import dev.layeredconfig.spi.SopsKeyUnwrapper.WrappedKey;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * Recovers the data key, which encrypts a SOPS file's values. It tries local private keys
 * first, then the user's key commands, and only then remote services.
 */
final class DataKeySearch {

	private static final int KEY_BYTES = 32;

	private static final int MOST_RECIPIENTS = 1000;

	private static final int MOST_SHOWN = 20;

	/** How long a service has to itself before the next is asked alongside. */
	private static final long HEAD_START_MILLIS = 1000;

	/** The time past the deadline in which a service's failure can still be worded. */
	private static final long GRACE_MILLIS = 30;

	private static final Set<Kind> KEPT_KINDS = Set.of(Kind.DENIED, Kind.DISABLED, Kind.THROTTLED, Kind.UNREACHABLE);

	private static final Map<String, String> MODULES = Map.of("pgp", "pgp", "kms", "aws", "gcp_kms", "gcp", "azure_kv",
			"azure", "hc_vault", "vault");

	private final Map<Integer, byte[]> shares = new HashMap<>();

	private final Map<String, Set<String>> reasons = new HashMap<>();

	private final List<SopsKeyUnwrapper> unwrappers;

	private final SopsMetadata metadata;

	private final SopsSettings settings;

	private final LoadContext context;

	private final boolean ageExtended;

	private final PrivateKeyFinder keyFinder;

	private Kind kind = Kind.NO_KEY;

	DataKeySearch(SopsMetadata metadata, List<SopsKeyUnwrapper> unwrappers, SopsSettings settings,
			LoadContext context) {
		this.metadata = metadata;
		this.settings = settings;
		this.context = context;
		this.unwrappers = unwrappers;
		this.ageExtended = unwrappers.stream()
			.anyMatch((unwrapper) -> unwrapper.kind().equals("age") && !(unwrapper instanceof AgeX25519KeyUnwrapper));
		this.keyFinder = new PrivateKeyFinder(settings, context, this.ageExtended);
	}

	byte[] find() {
		if (this.metadata.groups().stream().mapToInt(List::size).sum() > MOST_RECIPIENTS) {
			throw new SourceException(Kind.LIMIT,
					"lists more than " + MOST_RECIPIENTS + " keys; encrypt it again for fewer");
		}
		search((recipient) -> unwrap(recipient, () -> this.keyFinder.stored(recipient.kind())));
		search(this::unwrapWithCommands);
		if (this.shares.size() < this.metadata.threshold()) {
			askServices();
		}
		if (this.shares.size() < this.metadata.threshold()) {
			throw new SourceException(this.kind, report());
		}
		return isSplit() ? ShamirCombiner.combine(this.shares.values(), KEY_BYTES)
				: this.shares.values().iterator().next();
	}

	private boolean isSplit() {
		return this.metadata.groups().size() > 1;
	}

	private void search(Function<Recipient, byte @Nullable []> way) {
		for (int group = 0; group < this.metadata.groups().size(); group++) {
			for (Recipient recipient : this.metadata.groups().get(group)) {
				if (this.shares.size() < this.metadata.threshold()) {
					this.shares.computeIfAbsent(group, (unused) -> way.apply(recipient));
				}
			}
		}
	}

	private byte @Nullable [] unwrap(Recipient recipient, Supplier<Map<String, Secret>> keys) {
		for (SopsKeyUnwrapper unwrapper : unwrappers(recipient, false)) {
			WrappedKey key = new WrappedKey(Collections.unmodifiableMap(recipient.fields()), keys.get());
			byte[] share = attempt(recipient, false, () -> unwrapper.unwrap(key, this.context));
			if (share != null) {
				return share;
			}
		}
		return null;
	}

	private List<SopsKeyUnwrapper> unwrappers(Recipient recipient, boolean remote) {
		return this.unwrappers.stream()
			.filter((unwrapper) -> unwrapper.kind().equals(recipient.kind()) && unwrapper.remote() == remote)
			.toList();
	}

	/** Asks in the file's order, but does not let a silent service hold up the next. */
	private void askServices() {
		List<Request> waiting = new ArrayList<>();
		for (int group = 0; group < this.metadata.groups().size(); group++) {
			for (Recipient recipient : this.shares.containsKey(group) ? List.<Recipient>of()
					: this.metadata.groups().get(group)) {
				for (SopsKeyUnwrapper unwrapper : unwrappers(recipient, true)) {
					waiting.add(new Request(group, recipient, unwrapper));
				}
			}
		}
		long headStart = Math.min(HEAD_START_MILLIS, this.context.remaining().toMillis() / 4);
		try (OverlappingCalls<Request, byte[]> calls = new OverlappingCalls<>()) {
			while (this.shares.size() < this.metadata.threshold()
					&& !(waiting.isEmpty() && calls.unanswered().isEmpty())) {
				if (!waiting.isEmpty()) {
					Request request = waiting.remove(0);
					WrappedKey key = new WrappedKey(Collections.unmodifiableMap(request.recipient().fields()),
							this.keyFinder.stored(request.recipient().kind()));
					calls.start(request, () -> request.unwrapper().unwrap(key, this.context));
				}
				long left = this.context.remaining().toMillis() + GRACE_MILLIS;
				boolean last = waiting.isEmpty() || left <= headStart + GRACE_MILLIS;
				OverlappingCalls.Answer<Request, byte[]> answer = calls.next(last ? left : headStart);
				if (answer != null) {
					this.shares.computeIfAbsent(answer.key().group(),
							(unused) -> attempt(answer.key().recipient(), true, answer.result()));
					waiting.removeIf((request) -> this.shares.containsKey(request.group()));
				}
				else if (last) {
					calls.unanswered()
						.forEach((request) -> note(request.recipient(), "no answer within layered-config.timeout"));
					waiting.forEach((request) -> note(request.recipient(), "not asked, since no time was left"));
					this.kind = (this.kind == Kind.NO_KEY) ? Kind.UNREACHABLE : this.kind;
					return;
				}
			}
		}
	}

	private byte @Nullable [] unwrapWithCommands(Recipient recipient) {
		if (recipient.kind().equals("age")) {
			Map<String, Secret> keys = this.keyFinder.fromCommands(recipient.fields().getOrDefault("recipient", ""));
			return keys.isEmpty() ? null : unwrap(recipient, () -> keys);
		}
		String gpg = this.context.variables().get("SOPS_GPG_EXEC");
		if (!recipient.kind().equals("pgp") || !StringUtils.hasText(gpg)) {
			return null;
		}
		ExternalProgram command = new ExternalProgram(List.of(gpg, "--decrypt"), this.context.variables(), null,
				this.settings.exec().timeout());
		byte[] message = recipient.fields().getOrDefault("enc", "").getBytes(StandardCharsets.UTF_8);
		return attempt(recipient, false, () -> command.output(message, this.context.limits()));
	}

	private byte @Nullable [] attempt(Recipient recipient, boolean remote, Supplier<byte[]> unwrapping) {
		String reason;
		try {
			byte[] share = unwrapping.get();
			if (share.length == KEY_BYTES + (isSplit() ? 1 : 0)) {
				return share.clone();
			}
			reason = "it opens, but holds no data key";
		}
		catch (SourceException ex) {
			reason = ex.getMessage();
			if (remote && this.kind == Kind.NO_KEY && KEPT_KINDS.contains(ex.kind())) {
				this.kind = ex.kind();
			}
		}
		catch (RuntimeException ex) {
			reason = "unwrapping failed with " + ex.getClass().getName();
		}
		note(recipient, reason);
		return null;
	}

	private void note(Recipient recipient, String reason) {
		this.reasons.computeIfAbsent(recipient.label(), (label) -> new LinkedHashSet<>()).add(reason);
	}

	private String report() {
		StringBuilder report = new StringBuilder("no key opens it");
		if (isSplit()) {
			report.append(": it needs " + this.metadata.threshold() + " of its " + this.metadata.groups().size()
					+ " key groups, and " + this.shares.size() + " opened");
		}
		List<String> lines = new ArrayList<>();
		for (int group = 0; group < this.metadata.groups().size(); group++) {
			if (!this.shares.containsKey(group)) {
				String prefix = isSplit() ? "group " + (group + 1) + ", " : "";
				this.metadata.groups().get(group).forEach((each) -> lines.add(prefix + each.label() + " " + why(each)));
			}
		}
		report.append(". It is encrypted for ")
			.append(String.join(", ", lines.subList(0, Math.min(lines.size(), MOST_SHOWN))))
			.append((lines.size() > MOST_SHOWN) ? " and " + (lines.size() - MOST_SHOWN) + " more" : "");
		if (!this.keyFinder.places().isEmpty()) {
			report.append(". Looked in ").append(String.join(", ", this.keyFinder.places()));
		}
		return report.append(". Provide one of those keys, or have a holder add yours with sops updatekeys").toString();
	}

	private String why(Recipient recipient) {
		Set<String> reasons = new LinkedHashSet<>(this.reasons.getOrDefault(recipient.label(), Set.of()));
		String kind = recipient.kind();
		if (this.unwrappers.stream().noneMatch((unwrapper) -> unwrapper.kind().equals(kind))) {
			reasons.add(MODULES.containsKey(kind)
					? "add the dependency dev.layeredconfig:layered-config-" + MODULES.get(kind)
					: "this kind needs the sops program: set layered-config.sops.exec.path");
		}
		else if (kind.equals("age")) {
			String name = recipient.fields().getOrDefault("recipient", "");
			boolean otherKind = name.startsWith("ssh-") || name.startsWith("age1pq1");
			// A plugin recipient is age1<plugin>1<data>; Bech32 data never contains a 1.
			if (!otherKind && name.startsWith("age1") && name.lastIndexOf('1') > "age".length()) {
				reasons.add("an age plugin needs the sops program: set layered-config.sops.exec.path");
			}
			else if (!this.ageExtended && (otherKind || this.keyFinder.holdOtherAgeKinds())) {
				reasons.add(
						"for SSH, post-quantum and locked keys, add the dependency dev.layeredconfig:layered-config-pgp");
			}
		}
		return "(" + String.join("; ", reasons) + ")";
	}

	private record Request(int group, Recipient recipient, SopsKeyUnwrapper unwrapper) {
	}

}
