package dev.layeredconfig.aws.internal;

import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import javax.net.ssl.SSLHandshakeException;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.exception.AwsErrorDetails;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.core.exception.AbortedException;
import software.amazon.awssdk.core.exception.ApiCallTimeoutException;

/**
 * Turns what AWS and its SDK say into problems. Their messages are searched but never
 * quoted: a signature error repeats the session token, and a parser's the reply.
 */
final class Failures {

	private static final Pattern CALLER = Pattern.compile("User: (arn:[\\w+=,.@:/-]{1,300}) is not authorized");

	private static final Pattern ACTION = Pattern.compile("to perform: ([a-z]{1,30}:[A-Za-z]{1,60})\\b");

	private static final Pattern DELETED = Pattern.compile("secret because it was (marked for deletion|deleted)");

	private static final String DECRYPT = "kms:Decrypt";

	/** By action, the codes which say that the very thing asked for does not exist. */
	private static final Map<String, Set<String>> ABSENT = Map.of("secretsmanager:GetSecretValue",
			Set.of("ResourceNotFoundException"), "ssm:GetParameter",
			Set.of("ParameterNotFound", "ParameterVersionNotFound"), DECRYPT, Set.of("NotFoundException"));

	private static final String DENIED = "denied";

	private Failures() {
	}

	static SourceException of(RuntimeException failure, String action) {
		IOException network = null;
		for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
			if (cause instanceof SourceException known) {
				return known;
			}
			// A JSON parser's exceptions are IOExceptions too.
			if (network == null && cause instanceof IOException io && !io.getClass().getName().contains("jackson")) {
				network = io;
			}
		}
		if (failure instanceof AwsServiceException refusal) {
			return refused(refusal, action);
		}
		if (failure instanceof ApiCallTimeoutException || failure instanceof AbortedException) {
			return timedOut();
		}
		if (network != null) {
			return SourceException.unreachable("AWS is unreachable (" + network.getClass().getSimpleName() + "); check "
					+ ((network instanceof SSLHandshakeException) ? "that the JVM trusts the endpoint's certificate"
							: "the network, the region and layered-config.aws.endpoint"),
					network);
		}
		return new SourceException(Kind.MALFORMED, "the call to " + action + " gave no readable reply ("
				+ failure.getClass().getSimpleName() + "); check the region and layered-config.aws.endpoint");
	}

	private static SourceException refused(AwsServiceException refusal, String action) {
		AwsErrorDetails details = refusal.awsErrorDetails();
		String code = (details != null) ? details.errorCode() : null;
		if (refusal.isThrottlingException()) {
			code = "ThrottlingException";
		}
		else if (refusal.statusCode() >= 500 || refusal.statusCode() == 408) {
			return new SourceException(Kind.UNREACHABLE, "AWS is unavailable (HTTP " + refusal.statusCode() + ")");
		}
		else if (code == null) {
			code = (refusal.statusCode() == 403) ? "AccessDenied" : "HTTP" + refusal.statusCode();
		}
		return of(code, (details != null) ? details.errorMessage() : null, action);
	}

	/**
	 * Goes by the error code, since missing, denied and throttled are all HTTP 400.
	 */
	static SourceException of(String code, @Nullable String message, String action) {
		String text = (message != null) ? message : "";
		if (ABSENT.getOrDefault(action, Set.of()).contains(code)) {
			return new SourceException(Kind.NOT_FOUND, "not found; check the name, the version and the region");
		}
		return switch (code) {
			case "HTTP407" -> new SourceException(Kind.DENIED,
					"the proxy wants a login (HTTP 407); check the user and password in HTTP_PROXY");
			case "AccessDeniedException", "AccessDenied" -> denied(text, action);
			case "DecryptionFailure", "InvalidKeyId" -> new SourceException(Kind.DENIED,
					"its KMS key cannot be used; check that the key is enabled, and grant kms:Decrypt on it");
			case "UnrecognizedClientException", "InvalidSignatureException", "InvalidClientTokenId",
					"SignatureDoesNotMatch", "IncompleteSignature", "ExpiredTokenException", "ExpiredToken",
					"RequestExpired" ->
				new SourceException(Kind.DENIED,
						"AWS rejects the credentials (" + code + "); renew them, and check this machine's clock");
			case "DisabledException", "KMSInvalidStateException" ->
				new SourceException(action.equals(DECRYPT) ? Kind.DISABLED : Kind.DENIED,
						"the KMS key is disabled or being deleted; enable it");
			case "InvalidCiphertextException", "IncorrectKeyException" -> new SourceException(Kind.NO_KEY,
					"KMS cannot decrypt the data key; the entry's arn, context or enc is not what sops wrote");
			case "ThrottlingException" -> new SourceException(Kind.THROTTLED,
					"throttled by AWS; raise the quota for " + action + ", or layered-config.timeout");
			case "InternalServiceError", "InternalServerError", "InternalFailure", "ServiceUnavailable" ->
				new SourceException(Kind.UNREACHABLE, "AWS is unavailable (" + code + ")");
			default -> (code.equals("InvalidRequestException") && DELETED.matcher(text).find())
					? new SourceException(Kind.DISABLED, "disabled: it is scheduled for deletion; restore the secret")
					: new SourceException(Kind.MALFORMED,
							"AWS refuses the call to " + action + (code.matches("\\w{1,60}") ? " (" + code + ")" : "")
									+ "; check the name and the version");
		};
	}

	private static SourceException denied(String message, String action) {
		Matcher named = ACTION.matcher(message);
		Matcher caller = CALLER.matcher(message);
		String permission = named.find() ? named.group(1) : (message.contains("KMS") ? DECRYPT : action);
		return new SourceException(Kind.DENIED,
				DENIED + "; grant " + permission + (caller.find() ? " to " + caller.group(1) : ""));
	}

	/**
	 * Tells whether a policy refused the call, as opposed to the caller being unknown.
	 */
	static boolean byPolicy(SourceException failure) {
		return failure.kind() == Kind.DENIED && failure.getMessage().startsWith(DENIED);
	}

	static SourceException notAListing() {
		return new SourceException(Kind.MALFORMED, "the reply holds no listing; check the endpoint and the proxy");
	}

	static SourceException timedOut() {
		return new SourceException(Kind.UNREACHABLE, "AWS did not finish answering within layered-config.timeout");
	}

	static SecretResult asResult(SourceException failure) {
		return new SecretResult.Failed(failure.kind(), failure.getMessage());
	}

}
