package dev.layeredconfig.aws.internal;

import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Proxies;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.AwsRequestOverrideConfiguration;
import software.amazon.awssdk.awscore.AwsServiceClientConfiguration;
import software.amazon.awssdk.awscore.client.builder.AwsClientBuilder;
import software.amazon.awssdk.awscore.client.builder.AwsSyncClientBuilder;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.http.SdkHttpClient;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.regions.providers.DefaultAwsRegionProviderChain;
import software.amazon.awssdk.utils.SdkAutoCloseable;

/**
 * Calls one AWS service, through the application's client or one built on first use. The
 * region, the bounds and the lack of retries are set on each request, so that one client
 * serves every region and the application's is held to the same rules.
 *
 * @param <C> the SDK's client
 */
final class Service<C extends SdkAutoCloseable> implements SdkAutoCloseable {

	private final Class<C> type;

	private final Function<Setup, C> clients;

	private final Function<AwsSettings.Endpoints, @Nullable URI> endpoint;

	private final Map<@Nullable String, C> clientsByProfile = new HashMap<>();

	private @Nullable AwsSettings settings;

	private @Nullable Proxies proxies;

	private @Nullable Region defaultRegion;

	Service(Class<C> type, Supplier<AwsClientBuilder<?, C>> builders,
			Function<AwsSettings.Endpoints, @Nullable URI> endpoint) {
		this(type, endpoint, (setup) -> build(builders.get(), setup));
	}

	Service(Class<C> type, Function<AwsSettings.Endpoints, @Nullable URI> endpoint, Function<Setup, C> clients) {
		this.type = type;
		this.clients = clients;
		this.endpoint = endpoint;
	}

	<T> T call(String action, String name, LoadContext context,
			BiFunction<C, AwsRequestOverrideConfiguration, T> request) {
		return call(action, name, null, context, request);
	}

	/**
	 * Makes one request.
	 * @param action the IAM action, to name if it is denied
	 * @param name what is asked for; an ARN gives the region
	 * @param profile the profile to use unless the settings give credentials
	 */
	<T> T call(String action, String name, @Nullable String profile, LoadContext context,
			BiFunction<C, AwsRequestOverrideConfiguration, T> request) {
		return inRegion(action, name, profile, context,
				(client, region) -> request.apply(client, overrides(region, context)));
	}

	/**
	 * Makes one request, which gets no region only where the application's client has it.
	 */
	<T> T inRegion(String action, String name, @Nullable String profile, LoadContext context,
			BiFunction<C, @Nullable Region, T> request) {
		C client = context.registered(this.type);
		AwsSettings current = (client == null) ? AwsSettings.of(context) : null;
		String named = Names.region(name);
		Region region = (named != null) ? Region.of(named) : null;
		try {
			if (current != null) {
				synchronized (this) {
					adopt(current, context.proxies());
					region = (region != null) ? region : defaultRegion(current);
					client = client(current, (current.profile() != null) ? current.profile() : profile, region,
							context);
				}
			}
			return request.apply(Objects.requireNonNull(client), region);
		}
		catch (RuntimeException ex) {
			throw Failures.of(ex, action);
		}
	}

	private static AwsRequestOverrideConfiguration overrides(@Nullable Region region, LoadContext context) {
		return AwsRequestOverrideConfiguration.builder().apiCallTimeout(context.remaining()).addPlugin((config) -> {
			config.overrideConfiguration(config.overrideConfiguration()
				.toBuilder()
				.retryStrategy(AwsRetryStrategy.doNotRetry())
				.addExecutionInterceptor(new ReplyBounds(context))
				.build());
			if (region != null) {
				((AwsServiceClientConfiguration.Builder) config).region(region);
			}
		}).build();
	}

	private void adopt(AwsSettings current, Proxies currentProxies) {
		if (!current.equals(this.settings) || !currentProxies.equals(this.proxies)) {
			close();
			this.settings = current;
			this.proxies = currentProxies;
		}
	}

	private Region defaultRegion(AwsSettings current) {
		if (this.defaultRegion == null) {
			try {
				this.defaultRegion = (current.region() != null) ? Region.of(current.region())
						: DefaultAwsRegionProviderChain.builder().profileName(current.profile()).build().getRegion();
			}
			catch (SdkClientException ex) {
				throw new SourceException(Kind.MISSING,
						"no AWS region is set; set layered-config.aws.region or AWS_REGION, or give an ARN");
			}
		}
		return this.defaultRegion;
	}

	private C client(AwsSettings current, @Nullable String profile, Region region, LoadContext context) {
		return this.clientsByProfile.computeIfAbsent(profile, (unused) -> {
			SdkHttpClient http = UrlConnectionHttpClient.create(new ProxyConnectionFactory(context.proxies()));
			return this.clients.apply(new Setup(current.url(this.endpoint), region, profile,
					new Credentials(current, profile, http, region, context), http));
		});
	}

	private static <C> C build(AwsClientBuilder<?, C> builder, Setup setup) {
		if (setup.url() != null) {
			builder.endpointOverride(setup.url());
		}
		builder.region(setup.region());
		// The client closes the provider. The HTTP client holds nothing to close.
		builder.credentialsProvider(setup.credentials());
		builder.overrideConfiguration(
				(config) -> config.defaultProfileName(setup.profile()).retryStrategy(AwsRetryStrategy.doNotRetry()));
		((AwsSyncClientBuilder<?, ?>) builder).httpClient(setup.http());
		return builder.build();
	}

	@Override
	public synchronized void close() {
		this.clientsByProfile.values().forEach(SdkAutoCloseable::close);
		this.clientsByProfile.clear();
		this.defaultRegion = null;
	}

	/** What a client is built from. */
	record Setup(@Nullable URI url, Region region, @Nullable String profile, Credentials credentials,
			SdkHttpClient http) {
	}

}
