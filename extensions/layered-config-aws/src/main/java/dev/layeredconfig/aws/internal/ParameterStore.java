package dev.layeredconfig.aws.internal;

import java.util.List;
import java.util.Map;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.util.VersionInfo;

import org.springframework.util.ClassUtils;

/**
 * The {@code aws-ssm} scheme. Its SDK module is optional, so all use of that is in
 * {@link Parameters}.
 */
class ParameterStore implements SecretStore, AutoCloseable {

	private static final int BATCH = 10;

	private final Lazy<Parameters> parameters = new Lazy<>();

	@Override
	public String scheme() {
		return "aws-ssm";
	}

	@Override
	public List<List<SecretName>> batches(List<SecretName> names) {
		return Names.batches(names, BATCH);
	}

	@Override
	public Map<SecretName, SecretResult> fetch(List<SecretName> names, LoadContext context) {
		return parameters().fetch(names, context);
	}

	@Override
	public @Nullable List<Member> list(Location location, LoadContext context) {
		return location.target().endsWith("/") ? parameters().under(location.target(), context) : null;
	}

	private Parameters parameters() {
		return this.parameters.get(() -> {
			if (!ClassUtils.isPresent("software.amazon.awssdk.services.ssm.SsmClient", getClass().getClassLoader())) {
				throw new SourceException(Kind.UNSUPPORTED,
						"Parameter Store needs its SDK module; add the dependency software.amazon.awssdk:ssm:"
								+ VersionInfo.SDK_VERSION);
			}
			return new Parameters();
		});
	}

	@Override
	public void close() throws Exception {
		this.parameters.close();
	}

}
