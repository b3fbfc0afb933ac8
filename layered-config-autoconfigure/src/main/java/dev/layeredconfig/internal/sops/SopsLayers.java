package dev.layeredconfig.internal.sops;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

import dev.layeredconfig.internal.format.Format;
import dev.layeredconfig.internal.format.Resources;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LayerProvider;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SopsKeyUnwrapper;
import dev.layeredconfig.spi.SourceException;

import org.springframework.util.StringUtils;

/**
 * Loads {@code sops:} layers. No decrypted value is returned before the MAC is verified.
 */
public final class SopsLayers implements LayerProvider {

	private final List<SopsKeyUnwrapper> unwrappers;

	private final AtomicBoolean warmed = new AtomicBoolean();

	public SopsLayers(SopsKeyUnwrapper[] unwrappers) {
		this.unwrappers = Stream.concat(Stream.of(new AgeX25519KeyUnwrapper()), Stream.of(unwrappers)).toList();
	}

	@Override
	public String scheme() {
		return "sops";
	}

	@Override
	public Set<String> options() {
		return Set.of("format");
	}

	@Override
	public List<Entry> load(Location location, LoadContext context) {
		String name = Resources.name(location.target());
		SopsFormat format = SopsFormat.of(name, location.options().get("format"));
		byte[] bytes = context.read(location.target());
		if (!context.offline() && !this.warmed.getAndSet(true)) {
			CryptoAlgorithms.loadInBackground();
		}
		SopsFile file = SopsFile.parse(name, format, bytes, context.limits()).withWarnings(context::notice);
		return Format.refuseActivation(context.offline() ? SopsDecryptor.withoutKey(file) : decrypt(file, context));
	}

	/**
	 * Recovers a file's data key. The sops program cannot help, as it never prints one.
	 */
	public byte[] dataKey(SopsFile file, LoadContext context) {
		return new DataKeySearch(file.metadata(), this.unwrappers, context.settings("sops", SopsSettings.class),
				context)
			.find();
	}

	private List<Entry> decrypt(SopsFile file, LoadContext context) {
		SopsSettings settings = context.settings("sops", SopsSettings.class);
		byte[] dataKey;
		try {
			dataKey = dataKey(file, context);
		}
		catch (SourceException noKey) {
			if (!StringUtils.hasText(settings.exec().path())) {
				throw noKey;
			}
			return new SopsProgramDecryptor(settings.exec(), context).decrypt(file, noKey);
		}
		try {
			return SopsDecryptor.withKey(file, dataKey);
		}
		finally {
			Arrays.fill(dataKey, (byte) 0);
		}
	}

}
