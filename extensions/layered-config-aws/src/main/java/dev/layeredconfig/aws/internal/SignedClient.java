package dev.layeredconfig.aws.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.exception.AwsErrorDetails;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.core.retry.ClockSkew;
import software.amazon.awssdk.core.util.SystemUserAgent;
import software.amazon.awssdk.http.ContentStreamProvider;
import software.amazon.awssdk.http.ExecutableHttpRequest;
import software.amazon.awssdk.http.HttpExecuteRequest;
import software.amazon.awssdk.http.HttpExecuteResponse;
import software.amazon.awssdk.http.SdkHttpMethod;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.SdkHttpResponse;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4HttpSigner;
import software.amazon.awssdk.http.auth.spi.signer.SignedRequest;
import software.amazon.awssdk.protocols.jsoncore.JsonNode;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.utils.SdkAutoCloseable;

/**
 * Posts to a JSON API with the SDK's credentials, endpoints, signer and HTTP client.
 */
final class SignedClient implements SdkAutoCloseable {

	private final JsonApi api;

	private final Service.Setup setup;

	private final Map<Region, URI> endpoints = new ConcurrentHashMap<>();

	/** How far this machine's clock is ahead of that of AWS. */
	private volatile Duration skew = Duration.ZERO;

	SignedClient(JsonApi api, Service.Setup setup) {
		this.api = api;
		this.setup = setup;
	}

	JsonNode post(String operation, byte[] body, Region region, LoadContext context) {
		SignedRequest signed = sign(operation, body, region);
		ExecutableHttpRequest exchange = this.setup.http()
			.prepareRequest(HttpExecuteRequest.builder()
				.request(signed.request())
				.contentStreamProvider(signed.payload().orElseThrow())
				.build());
		// A socket's read ignores interrupts, so only closing it keeps to the deadline.
		CompletableFuture<Boolean> inTime = new CompletableFuture<Boolean>().completeOnTimeout(false,
				context.remaining().toNanos(), TimeUnit.NANOSECONDS);
		inTime.thenAccept((answered) -> {
			if (!answered) {
				CompletableFuture.runAsync(exchange::abort);
			}
		});
		try {
			return read(exchange, new ReplyBounds(context));
		}
		catch (IOException ex) {
			exchange.abort();
			throw inTime.getNow(true) ? new UncheckedIOException(ex) : Failures.timedOut();
		}
		catch (SourceException ex) {
			exchange.abort();
			throw ex;
		}
		finally {
			inTime.complete(true);
		}
	}

	private JsonNode read(ExecutableHttpRequest exchange, ReplyBounds bounds) throws IOException {
		HttpExecuteResponse response = exchange.call();
		InputStream stream = response.responseBody().map(bounds::around).orElseGet(InputStream::nullInputStream);
		byte[] reply = stream.readAllBytes();
		stream.close();
		if (!response.httpResponse().isSuccessful()) {
			throw refusal(response.httpResponse(), reply);
		}
		return parse(reply);
	}

	private static JsonNode parse(byte[] reply) {
		return Objects.requireNonNullElseGet(JsonNode.parser().parse(reply), JsonNode::emptyObjectNode);
	}

	private SignedRequest sign(String operation, byte[] body, Region region) {
		SdkHttpRequest request = SdkHttpRequest.builder()
			.method(SdkHttpMethod.POST)
			.uri(this.endpoints.computeIfAbsent(region, (absent) -> this.api.endpoint(region, this.setup)))
			.putHeader("Content-Type", "application/x-amz-json-1.1")
			.putHeader("Content-Length", String.valueOf(body.length))
			.putHeader("User-Agent", SystemUserAgent.getOrCreate().userAgentString())
			.putHeader("X-Amz-Target", this.api.target + "." + operation)
			.build();
		return AwsV4HttpSigner.create()
			.sign((signing) -> signing.identity(this.setup.credentials().resolveCredentials())
				.request(request)
				.payload(ContentStreamProvider.fromByteArray(body))
				.putProperty(AwsV4HttpSigner.SIGNING_CLOCK, Clock.offset(Clock.systemUTC(), this.skew.negated()))
				.putProperty(AwsV4HttpSigner.SERVICE_SIGNING_NAME, this.api.id)
				.putProperty(AwsV4HttpSigner.REGION_NAME, region.id()));
	}

	/** Also takes AWS' time for later requests, if the signature's was too far off. */
	private AwsServiceException refusal(SdkHttpResponse response, byte[] reply) {
		JsonNode error = errorIn(reply);
		String type = response.firstMatchingHeader("x-amzn-ErrorType").orElse(firstText(error, "__type", "code"));
		AwsServiceException refusal = AwsServiceException.builder()
			.statusCode(response.statusCode())
			.clockSkew(this.skew)
			.awsErrorDetails(AwsErrorDetails.builder()
				// A code may stand between a namespace and a URL.
				.errorCode((type != null) ? type.replaceFirst(":.*", "").replaceFirst(".*#", "") : null)
				.errorMessage(firstText(error, "message", "Message", "errorMessage"))
				.sdkHttpResponse(response)
				.build())
			.build();
		if (refusal.isClockSkewException()) {
			ClockSkew.getServerTime(response)
				.ifPresent((time) -> this.skew = ClockSkew.getClockSkew(Instant.now(), time));
		}
		return refusal;
	}

	/** A gateway's error need not be JSON, and its status says enough. */
	private static JsonNode errorIn(byte[] reply) {
		try {
			return parse(reply);
		}
		catch (UncheckedIOException ex) {
			return JsonNode.emptyObjectNode();
		}
	}

	private static @Nullable String firstText(JsonNode error, String... fields) {
		return Arrays.stream(fields)
			.map((field) -> JsonFields.text(error, field))
			.filter(Objects::nonNull)
			.findFirst()
			.orElse(null);
	}

	@Override
	public void close() {
		this.setup.http().close();
		this.setup.credentials().close();
	}

}
