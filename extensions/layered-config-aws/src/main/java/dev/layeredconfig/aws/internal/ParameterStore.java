package dev.layeredconfig.aws.internal;

import java.lang.reflect.Member;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore;
import org.jspecify.annotations.Nullable;

import org.springframework.util.ClassUtils;

/**
 * The {@code aws-ssm} scheme.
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
		return parameters(context).fetch(names, context);
	}

	@Override
	public @Nullable List<Member> list(Location location, LoadContext context) {
		return location.target().endsWith("/") ? parameters(context).under(location.target(), context) : null;
	}

	private Parameters parameters(LoadContext context) {
		return this.parameters.get(() -> {
			boolean own = ClassUtils.isPresent("software.amazon.awssdk.services.ssm.SsmClient",
					getClass().getClassLoader()) && SdkParameterCalls.isRegistered(context);
			return new Parameters(own ? new SdkParameterCalls() : new SignedParameterCalls());
		});
	}

	@Override
	public void close() {
		this.parameters.close();
	}

}
