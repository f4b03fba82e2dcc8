/**
 * @file
 * The release that these headers belong to. Each primitive's header includes it.
 */
#ifndef PLS_VERSION_H
#define PLS_VERSION_H

/** The first number of the release. */
#define PLS_VERSION_MAJOR 0
/** The second, which rises when features are added. */
#define PLS_VERSION_MINOR 2
/** The third, which rises when only faults are mended. */
#define PLS_VERSION_PATCH 0

#endif
