package dev.layeredconfig.internal.convert;

import java.beans.PropertyEditor;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanUtils;
import org.springframework.beans.PropertyEditorRegistrar;
import org.springframework.beans.PropertyEditorRegistry;
import org.springframework.beans.PropertyEditorRegistrySupport;
import org.springframework.boot.context.properties.ConfigurationPropertiesBindHandlerAdvisor;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.context.ApplicationContext;
import org.springframework.core.convert.ConversionService;
import org.springframework.validation.Validator;

/**
 * What the application adds to Boot's binding.
 *
 * @param conversions the conversion services; null for Boot's own
 * @param editors registers property editors
 * @param validator the {@code configurationPropertiesValidator} bean
 * @param context supplies the dependencies of constraint validators, and messages
 */
public record BinderCustomizations(@Nullable List<ConversionService> conversions,
		@Nullable Consumer<PropertyEditorRegistry> editors, List<ConfigurationPropertiesBindHandlerAdvisor> advisors,
		@Nullable Validator validator, @Nullable ApplicationContext context) {

	public static final BinderCustomizations NONE = new BinderCustomizations(null, null, List.of(), null, null);

	/** Returns these customizations with the converters of another context too. */
	public BinderCustomizations alsoConvertingAs(BinderCustomizations other) {
		return new BinderCustomizations(Stream.concat(services().stream(), other.services().stream()).toList(),
				this.editors, this.advisors, this.validator, this.context);
	}

	public boolean canConvert(Class<?> type) {
		return services().stream().anyMatch((service) -> service.canConvert(String.class, type));
	}

	/** Tells whether a property editor is registered for a type, or stands beside it. */
	boolean hasEditorFor(Class<?> type) {
		PropertyEditorRegistry registry = new PropertyEditorRegistrySupport() {
			@Override
			public void overrideDefaultEditor(Class<?> edited, PropertyEditor editor) {
				registerCustomEditor(edited, editor);
			}

			@Override
			public void setDefaultEditorRegistrar(PropertyEditorRegistrar registrar) {
				registrar.registerCustomEditors(this);
			}
		};
		if (this.editors != null) {
			this.editors.accept(registry);
		}
		return registry.findCustomEditor(type, null) != null || BeanUtils.findEditorByConvention(type) != null;
	}

	/** Tells whether code of the application's sees every value that is bound. */
	public boolean interceptsValues() {
		return this.validator != null || this.advisors.stream()
			.anyMatch((advisor) -> !advisor.getClass().getName().startsWith("dev.layeredconfig.internal."));
	}

	List<ConversionService> services() {
		return Objects.requireNonNullElse(this.conversions, List.of(ApplicationConversionService.getSharedInstance()));
	}
}
