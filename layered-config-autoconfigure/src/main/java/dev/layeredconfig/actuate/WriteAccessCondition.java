package dev.layeredconfig.actuate;

import org.springframework.boot.actuate.autoconfigure.endpoint.PropertiesEndpointAccessResolver;
import org.springframework.boot.actuate.endpoint.Access;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Matches if the endpoint's write operations are granted. */
final class WriteAccessCondition implements Condition {

	@Override
	public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
		return new PropertiesEndpointAccessResolver(context.getEnvironment()).accessFor(LayersEndpoint.ID,
				Access.READ_ONLY) == Access.UNRESTRICTED;
	}

}
