package dev.layeredconfig.internal.reference;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LayerProvider;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * Serves a store's secrets as layers.
 */
record StoreLayers(SecretStore store, Fetcher fetcher) implements LayerProvider {

	private static final Pattern VARIABLE = Pattern.compile("[A-Z][A-Z0-9_]*");

	@Override
	public String scheme() {
		return this.store.scheme();
	}

	@Override
	public boolean remote() {
		return true;
	}

	@Override
	public Set<String> options() {
		Set<String> options = new TreeSet<>(this.store.options());
		options.addAll(List.of("version", "format"));
		return options;
	}

	@Override
	public List<Entry> load(Location location, LoadContext context) {
		List<SecretStore.Member> members = this.store.list(location, context);
		if (members == null) {
			SecretName name = new SecretName(location.target(), location.options().get("version"));
			this.fetcher.request(List.of(name), context);
			return entries(new SecretStore.Member("", name, null), this.fetcher.await(name), location, context);
		}
		context.limits().checkKeys(members.size());
		this.fetcher.request(
				members.stream().filter((member) -> member.value() == null).map(SecretStore.Member::name).toList(),
				context);
		List<Entry> entries = new ArrayList<>();
		int leftOut = 0;
		for (SecretStore.Member member : members) {
			try {
				SecretResult.Found found = (member.value() != null) ? member.value() : unlessGone(member.name());
				if (found != null) {
					entries.addAll(entries(member, found, location, context));
				}
				else {
					leftOut++;
				}
			}
			catch (SourceException ex) {
				throw new SourceException(ex.kind(), member.name() + ": " + ex.getMessage());
			}
			context.limits().checkKeys(entries.size());
		}
		if (leftOut > 0) {
			// Their names are not given, since the location may have been made from a
			// secret.
			context.notice("A layer of " + scheme() + " leaves out " + leftOut + " of its " + members.size()
					+ " secrets as disabled or missing, so lower layers and defaults answer for their keys. "
					+ "Use a reference for a secret that must exist");
		}
		return entries;
	}

	private SecretResult.@Nullable Found unlessGone(SecretName name) {
		try {
			return this.fetcher.await(name);
		}
		catch (SourceException ex) {
			if (ex.kind() == Problem.Kind.NOT_FOUND || ex.kind() == Problem.Kind.DISABLED) {
				return null;
			}
			throw ex;
		}
	}

	private List<Entry> entries(SecretStore.Member member, SecretResult.Found found, Location location,
			LoadContext context) {
		String name = member.name().name();
		byte[] bytes = found.value().bytes();
		context.limits().checkSize(bytes.length);
		Entry whole = Entry.of(member.key().isEmpty() ? name.substring(name.lastIndexOf('/') + 1) : member.key(),
				bytes);
		String format = location.options().get("format");
		List<Entry> fields = null;
		if (format != null) {
			fields = Documents.format(format).parse(name, bytes, context.limits(), context::notice);
		}
		else if (member.key().isEmpty()) {
			fields = Documents.jsonObject(name, whole, context);
		}
		String origin = scheme() + ":" + name;
		Stream<Entry> entries = (fields != null) ? fields.stream().map((field) -> field.at(origin + "#" + field.key()))
				: Stream.of(whole.at(origin));
		return entries.map((entry) -> entry.asSecret().withVersion(found.version()))
			.map((entry) -> VARIABLE.matcher(entry.key()).matches() ? entry.asVariable() : entry)
			.toList();
	}

}
