package dev.layeredconfig.internal.bind;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;

import org.springframework.beans.PropertyEditorRegistry;
import org.springframework.boot.context.properties.ConfigurationPropertiesBindHandlerAdvisor;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.context.ApplicationContext;
import org.springframework.core.convert.ConversionService;

/**
 * What the application adds to binding.
 *
 * @param conversions the conversion services, or null for Boot's
 * @param editors registers property editors
 * @param customized whether there is any converter or editor of the application's
 * @param validator the {@code configurationPropertiesValidator} bean
 * @param context supplies constraint validators' dependencies, and messages
 */
public record Tools(@Nullable List<ConversionService> conversions, @Nullable Consumer<PropertyEditorRegistry> editors,
		boolean customized, List<ConfigurationPropertiesBindHandlerAdvisor> advisors,
		org.springframework.validation.@Nullable Validator validator, @Nullable ApplicationContext context) {

	public static final Tools NONE = new Tools(null, null, false, List.of(), null, null);

	boolean canConvert(Class<?> type) {
		return Objects.requireNonNullElse(this.conversions, List.of(ApplicationConversionService.getSharedInstance()))
			.stream()
			.anyMatch((service) -> service.canConvert(String.class, type));
	}

}
