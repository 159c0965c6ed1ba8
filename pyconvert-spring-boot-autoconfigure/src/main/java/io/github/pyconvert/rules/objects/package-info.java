/** Internal: rules for records, JavaBeans and unions. */
@NullMarked
package io.github.pyconvert.rules.objects;

import org.jspecify.annotations.NullMarked;
