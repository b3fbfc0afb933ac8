package dev.layeredconfig.aws.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.List;
import java.util.Locale;

import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.endpoint.AwsClientEndpointProvider;
import software.amazon.awssdk.awscore.exception.AwsErrorDetails;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.http.ContentStreamProvider;
import software.amazon.awssdk.http.ExecutableHttpRequest;
import software.amazon.awssdk.http.HttpExecuteRequest;
import software.amazon.awssdk.http.HttpExecuteResponse;
import software.amazon.awssdk.http.SdkHttpClient;
import software.amazon.awssdk.http.SdkHttpMethod;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4HttpSigner;
import software.amazon.awssdk.http.auth.spi.signer.SignedRequest;
import software.amazon.awssdk.protocols.jsoncore.JsonNode;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.utils.SdkAutoCloseable;

/**
 * Posts to a JSON API with the SDK's credentials, endpoints, signer and HTTP client.
 */
final class SignedClient implements SdkAutoCloseable {

	private final Api api;

	private final Service.Setup setup;

	private final SdkHttpClient http;

	SignedClient(Api api, Service.Setup setup) {
		this.api = api;
		this.setup = setup;
		this.http = setup.http();
	}

	JsonNode post(String operation, byte[] body, Region region, LoadContext context) {
		ReplyBounds bounds = new ReplyBounds(context);
		SignedRequest signed = sign(operation, body, region);
		ExecutableHttpRequest exchange = this.http.prepareRequest(HttpExecuteRequest.builder()
			.request(signed.request())
			.contentStreamProvider(signed.payload().orElseThrow())
			.build());
		try {
			HttpExecuteResponse response = exchange.call();
			InputStream stream = response.responseBody().map(bounds::around).orElseGet(InputStream::nullInputStream);
			byte[] reply = stream.readAllBytes();
			stream.close();
			if (!response.httpResponse().isSuccessful()) {
				throw refusal(response, reply);
			}
			return JsonNode.parser().parse(reply);
		}
		catch (IOException ex) {
			exchange.abort();
			throw new UncheckedIOException(ex);
		}
		catch (SourceException ex) {
			exchange.abort();
			throw ex;
		}
	}

	private SignedRequest sign(String operation, byte[] body, Region region) {
		SdkHttpRequest request = SdkHttpRequest.builder()
			.method(SdkHttpMethod.POST)
			.uri(endpoint(region))
			.putHeader("Content-Type", "application/x-amz-json-1.1")
			.putHeader("Content-Length", String.valueOf(body.length))
			.putHeader("X-Amz-Target", this.api.target() + "." + operation)
			.build();
		return AwsV4HttpSigner.create()
			.sign((signing) -> signing.identity(this.setup.credentials().resolveCredentials())
				.request(request)
				.payload(ContentStreamProvider.fromByteArray(body))
				.putProperty(AwsV4HttpSigner.SERVICE_SIGNING_NAME, this.api.host())
				.putProperty(AwsV4HttpSigner.REGION_NAME, region.id()));
	}

	URI endpoint(Region region) {
		return AwsClientEndpointProvider.builder()
			.clientEndpointOverride(this.setup.url())
			.serviceEndpointOverrideEnvironmentVariable(
					"AWS_ENDPOINT_URL_" + this.api.inProfile().toUpperCase(Locale.ROOT))
			.serviceEndpointOverrideSystemProperty("aws.endpointUrl" + this.api.inProperty())
			.serviceProfileProperty(this.api.inProfile())
			.serviceEndpointPrefix(this.api.host())
			.defaultProtocol("https")
			.profileName(this.setup.profile())
			.region(region)
			.build()
			.clientEndpoint();
	}

	private static AwsServiceException refusal(HttpExecuteResponse response, byte[] reply) {
		JsonNode error = (reply.length > 0 && reply[0] == '{') ? JsonNode.parser().parse(reply)
				: JsonNode.emptyObjectNode();
		String type = response.httpResponse().firstMatchingHeader("x-amzn-ErrorType").orElse(text(error, "__type"));
		String message = text(error, "message");
		return AwsServiceException.builder()
			.statusCode(response.httpResponse().statusCode())
			.awsErrorDetails(AwsErrorDetails.builder()
				// A code may stand between a namespace and a URL.
				.errorCode((type != null) ? type.replaceAll("^.*#|:.*$", "") : null)
				.errorMessage((message != null) ? message : text(error, "Message"))
				.build())
			.build();
	}

	static @Nullable String text(JsonNode object, String name) {
		return object.field(name).map(JsonNode::text).orElse(null);
	}

	static List<JsonNode> list(JsonNode object, String name) {
		return object.field(name).filter(JsonNode::isArray).map(JsonNode::asArray).orElse(List.of());
	}

	@Override
	public void close() {
		this.http.close();
		this.setup.credentials().close();
	}

	/**
	 * The names that AWS has for one service.
	 *
	 * @param host in its host and in signatures
	 * @param target in front of an operation
	 * @param inProfile in a profile's endpoints and, in upper case, in the endpoint's
	 * variable
	 * @param inProperty in the endpoint's system property
	 */
	record Api(String host, String target, String inProfile, String inProperty) {

		static final Api PARAMETER_STORE = new Api("ssm", "AmazonSSM", "ssm", "Ssm");

		static final Api SECRETS_MANAGER = new Api("secretsmanager", "secretsmanager", "secrets_manager",
				"SecretsManager");

	}

}
