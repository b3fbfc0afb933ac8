package dev.layeredconfig.aws.internal;

import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.core.exception.SdkServiceException;

/**
 * Says why there are no credentials. It never says "not found", which would pass for a
 * missing secret.
 */
final class CredentialFailures {

	// How the SDK words a call that got no reply, or only a part of one.
	private static final Pattern BROKEN_CALL = Pattern
		.compile("Unable to (execute HTTP request|unmarshall response)|Failed to read response");

	private CredentialFailures() {
	}

	/** Explains the first telling failure among those of a chain's providers. */
	static SourceException of(List<RuntimeException> failures, @Nullable String profile) {
		return failures.stream()
			.flatMap(
					(failure) -> Stream.ofNullable(explain(failure, "sts:AssumeRoleWithWebIdentity or sts:AssumeRole")))
			.findFirst()
			.orElseGet(() -> new SourceException(Kind.DENIED,
					(profile != null)
							? "the AWS profile '" + profile + "' gives no credentials; define it, or sign in again"
							: "no AWS credentials were found; give the process a role, or set AWS_PROFILE, "
									+ "or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY"));
	}

	static SourceException ofRole(RuntimeException failure) {
		SourceException known = explain(failure,
				"sts:AssumeRole on layered-config.aws.role-arn, with its external-id and role-duration,");
		return (known != null) ? known : Failures.of(failure, "sts:AssumeRole");
	}

	/** Gives null unless the issuer itself answered that it is busy or down. */
	static @Nullable SourceException outage(RuntimeException failure) {
		SdkServiceException reply = cause(failure, SdkServiceException.class);
		if (reply == null) {
			return null;
		}
		if (reply.isThrottlingException()) {
			return new SourceException(Kind.THROTTLED, "throttled by the service that issues AWS credentials; "
					+ "start fewer instances at once, or raise layered-config.timeout");
		}
		if (code(reply).equals("IDPCommunicationError")) {
			return new SourceException(Kind.UNREACHABLE,
					"STS cannot reach the identity provider (IDPCommunicationError)");
		}
		return (reply.statusCode() >= 500 || reply.statusCode() == 408)
				? new SourceException(Kind.UNREACHABLE,
						"the service that issues AWS credentials is unavailable (HTTP " + reply.statusCode() + ")")
				: null;
	}

	/**
	 * Gives null unless the issuer was asked and said neither yes nor no: it is down, the
	 * connection failed, or something else answered.
	 */
	static @Nullable SourceException undecided(RuntimeException failure) {
		SourceException outage = outage(failure);
		if (outage != null) {
			return outage;
		}
		if (isFromStsClient(failure)) {
			return code(cause(failure, SdkServiceException.class)).matches("\\w{1,60}") ? null
					: new SourceException(Kind.MALFORMED,
							"the reply to a call for credentials is not from STS; check its endpoint and the proxy");
		}
		return causes(failure).anyMatch(CredentialFailures::isNetworkFailure) ? SourceException
			.unreachable("the service that issues AWS credentials is unreachable; check the network", failure) : null;
	}

	private static boolean isFromStsClient(RuntimeException failure) {
		return String.valueOf(failure.getMessage()).contains("Service: Sts");
	}

	// Not every IOException, since a token file that is missing gives one too.
	private static boolean isNetworkFailure(Throwable cause) {
		return cause instanceof SocketException || cause instanceof SocketTimeoutException
				|| cause instanceof UnknownHostException
				|| BROKEN_CALL.matcher(String.valueOf(cause.getMessage())).find();
	}

	private static @Nullable SourceException explain(RuntimeException failure, String permission) {
		SourceException known = cause(failure, SourceException.class);
		known = (known != null) ? known : undecided(failure);
		if (known != null) {
			return known;
		}
		String text = String.valueOf(failure.getMessage());
		if (text.contains("must be on the class path")) {
			return new SourceException(Kind.UNSUPPORTED,
					"the AWS profile signs in through a module that is not on the class path; add "
							+ (text.contains("'signin'") ? "software.amazon.awssdk:signin"
									: "software.amazon.awssdk:sso and software.amazon.awssdk:ssooidc"));
		}
		return isFromStsClient(failure)
				? new SourceException(Kind.DENIED,
						"STS refuses to issue credentials (" + code(cause(failure, SdkServiceException.class))
								+ "); check that the role's trust policy allows " + permission + " for this caller")
				: null;
	}

	private static String code(@Nullable SdkServiceException reply) {
		return (reply instanceof AwsServiceException aws && aws.awsErrorDetails() != null)
				? Objects.requireNonNullElse(aws.awsErrorDetails().errorCode(), "") : "";
	}

	private static <T> @Nullable T cause(Throwable failure, Class<T> type) {
		return causes(failure).filter(type::isInstance).map(type::cast).findFirst().orElse(null);
	}

	private static Stream<Throwable> causes(Throwable failure) {
		return Stream.iterate(failure, Objects::nonNull, Throwable::getCause);
	}

}
