package dev.layeredconfig.gcp.internal;

import java.util.Base64;
import java.util.regex.Pattern;

import com.google.gson.JsonObject;
import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SopsKeyUnwrapper;
import dev.layeredconfig.spi.SourceException;

/**
 * Opens a SOPS file's {@code gcp_kms} entries. The file names the key, but never the
 * address.
 */
final class CloudKmsUnwrapper implements SopsKeyUnwrapper, AutoCloseable {

	private static final Pattern KEY = Pattern
		.compile("projects/\\w[\\w.:-]*/locations/[\\w-]+/keyRings/[\\w-]+/cryptoKeys/[\\w-]+");

	private static final String DECRYPT = "cloudkms.cryptoKeyVersions.useToDecrypt (roles/cloudkms.cryptoKeyDecrypter)";

	private final Login login = new Login();

	@Override
	public String kind() {
		return "gcp_kms";
	}

	@Override
	public byte[] unwrap(WrappedKey key, LoadContext context) {
		String resource = key.fields().getOrDefault("resource_id", "");
		if (!KEY.matcher(resource).matches()) {
			throw new SourceException(Kind.MALFORMED,
					"resource_id is not projects/PROJECT/locations/LOCATION/keyRings/RING/cryptoKeys/KEY");
		}
		JsonObject body = request(key.fields().getOrDefault("enc", ""));
		GcpSettings settings = GcpSettings.of(context);
		String endpoint = GoogleApi
			.endpoint(GcpSettings.first(settings.kmsEndpoint(), context.variables().get("SOPS_GCP_KMS_ENDPOINT"))
				.orElse("cloudkms.googleapis.com"), "layered-config.gcp.kms-endpoint or SOPS_GCP_KMS_ENDPOINT");
		GoogleApi api = new GoogleApi(this.login, this.login.credentials(settings, context.variables(), context),
				settings, context);
		return context.retry(
				() -> api.send(endpoint + "/v1/" + resource + ":decrypt", body).orThrow(resource, DECRYPT, this.login))
			.bytes("plaintext");
	}

	private static JsonObject request(String ciphertext) {
		try {
			JsonObject body = new JsonObject();
			body.addProperty("ciphertext", ciphertext);
			body.addProperty("ciphertextCrc32c", Reply.checksum(Base64.getDecoder().decode(ciphertext)));
			return body;
		}
		catch (IllegalArgumentException ex) {
			throw new SourceException(Kind.MALFORMED, "enc is not base64; restore the file");
		}
	}

	@Override
	public void close() {
		this.login.forget();
	}

}
