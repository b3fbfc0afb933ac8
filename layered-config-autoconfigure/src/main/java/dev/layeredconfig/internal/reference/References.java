package dev.layeredconfig.internal.reference;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.format.Format;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LayerProvider;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore;
import dev.layeredconfig.spi.SourceException;

/**
 * Fetches the references of one load. Each secret, file or document is read only once.
 */
public final class References {

	private final Supplier<Extensions> extensions;

	private final Deadline deadline;

	private final Leases.OfLoad leases;

	private final Map<String, Fetcher> fetchers = new ConcurrentHashMap<>();

	private final Map<String, Future<List<Entry>>> files = new ConcurrentHashMap<>();

	private final Map<List<Object>, Map<String, Entry>> documents = new ConcurrentHashMap<>();

	/** The extensions are made only if a layer or reference needs one. */
	public References(Supplier<Extensions> extensions, Deadline deadline, Leases.OfLoad leases) {
		this.extensions = extensions;
		this.deadline = deadline;
		this.leases = leases;
	}

	/** Takes all that another load has fetched, except for the secrets of some leases. */
	public void inherit(References earlier, List<HeldLease> except) {
		this.files.putAll(earlier.files);
		earlier.fetchers.forEach((scheme, fetcher) -> fetcher(scheme).inherit(fetcher,
				except.stream().filter((lease) -> lease.scheme().equals(scheme)).map(HeldLease::name).toList()));
	}

	/** Gives a scheme's provider. A store's shares its fetches with references. */
	public LayerProvider provider(String scheme) {
		LayerProvider provider = this.extensions.get().provider(scheme);
		SecretStore store = this.extensions.get().store(scheme);
		if (store != null) {
			return new StoreLayers(store, fetcher(scheme));
		}
		if (provider == null) {
			throw this.extensions.get().unknown(scheme, this.extensions.get().providerSchemes());
		}
		return provider;
	}

	/** Names what serves a reference, as a node in the search for cycles. */
	public static String server(Reference reference) {
		return reference.scheme() + "@" + (Reference.LOCAL_SCHEMES.contains(reference.scheme()) ? reference.key() : "");
	}

	/** Fails if nothing serves a reference's scheme. */
	public void check(Reference reference) {
		if (!this.extensions.get().serves(reference.scheme())) {
			throw this.extensions.get().unknown(reference.scheme(), Reference.LOCAL_SCHEMES);
		}
	}

	/**
	 * Starts to fetch some checked references.
	 * @param contexts gives the context for a {@link #server}
	 */
	public void request(Collection<Reference> references, Function<String, LoadContext> contexts) {
		references.stream().collect(Collectors.groupingBy(References::server)).forEach((server, group) -> {
			Reference first = group.get(0);
			LoadContext context = contexts.apply(server);
			if (!Reference.LOCAL_SCHEMES.contains(first.scheme())) {
				fetcher(first.scheme()).request(group.stream().map(References::name).toList(), context);
			}
			else if (first.scheme().equals("sops")) {
				Location location = new Location("sops", first.key(), Map.of());
				this.files.computeIfAbsent(server,
						(key) -> this.deadline.start(() -> provider("sops").load(location, context)));
			}
		});
	}

	/** Waits for a requested reference, and selects its field. */
	public Entry await(Reference reference, LoadContext context) {
		String field = reference.field();
		if (reference.scheme().equals("sops")) {
			Map<String, Entry> fields = document(reference, () -> file(reference));
			if (field == null && !fields.keySet().equals(Set.of("data"))) {
				throw new SourceException(Problem.Kind.MALFORMED, "holds several values; select one with #key");
			}
			return Documents.select(fields, (field != null) ? field : "data");
		}
		Entry whole = whole(reference, context);
		Format format = reference.scheme().equals("file") ? Format.ofFile(reference.key()) : null;
		return (field == null) ? whole
				: Documents.select(document(reference, () -> Documents.fields(whole, format, context)), field);
	}

	private Entry whole(Reference reference, LoadContext context) {
		if (reference.scheme().equals("env")) {
			String text = context.variables().get(reference.key());
			if (text == null) {
				throw new SourceException(Problem.Kind.NOT_FOUND, "the variable is not set");
			}
			return Entry.of("", text).asLiteral();
		}
		if (reference.scheme().equals("file")) {
			// Read once, so that two references to one file agree.
			FutureTask<List<Entry>> read = new FutureTask<>(
					() -> List.of(Entry.of("", context.read(reference.key())).asSecret()));
			if (this.files.putIfAbsent(server(reference), read) == null) {
				read.run();
			}
			return file(reference).get(0);
		}
		SecretResult.Found found = fetcher(reference.scheme()).await(name(reference));
		byte[] bytes = found.value().bytes();
		context.limits().checkSize(bytes.length);
		return Entry.of("", bytes).asSecret().withVersion(found.version());
	}

	private List<Entry> file(Reference reference) {
		String server = server(reference);
		return this.deadline.await(Objects.requireNonNull(this.files.get(server)), () -> server, false);
	}

	private Map<String, Entry> document(Reference reference, Supplier<List<Entry>> fields) {
		List<Object> key = List.of(reference.scheme(), name(reference));
		Map<String, Entry> document = this.documents.get(key);
		if (document == null) {
			document = fields.get().stream().collect(Collectors.toMap(Entry::key, (entry) -> entry, (a, b) -> b));
			this.documents.put(key, document);
		}
		return document;
	}

	private Fetcher fetcher(String scheme) {
		return this.fetchers.computeIfAbsent(scheme,
				(key) -> new Fetcher(Objects.requireNonNull(this.extensions.get().store(scheme)), this.deadline,
						this.leases));
	}

	private static SecretName name(Reference reference) {
		return new SecretName(reference.key(), reference.argument(Reference.Step.VERSION));
	}

}
