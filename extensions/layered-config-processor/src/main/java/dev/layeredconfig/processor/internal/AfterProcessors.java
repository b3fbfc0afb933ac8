package dev.layeredconfig.processor.internal;

import javax.annotation.processing.ProcessingEnvironment;

import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;

/**
 * Runs an action when javac has finished with every processor, whatever their order.
 */
final class AfterProcessors implements TaskListener {

	private final Runnable action;

	private AfterProcessors(Runnable action) {
		this.action = action;
	}

	/**
	 * Registers the action.
	 * @throws IllegalArgumentException if the environment is not javac's own
	 */
	static void run(ProcessingEnvironment environment, Runnable action) {
		JavacTask.instance(environment).addTaskListener(new AfterProcessors(action));
	}

	@Override
	public void finished(TaskEvent event) {
		if (event.getKind() == TaskEvent.Kind.ANNOTATION_PROCESSING) {
			this.action.run();
		}
	}

}
