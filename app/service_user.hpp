// What root does in a service's folder must stay the service's to read.
#pragma once

#include "core/base/files.hpp"

namespace centipede {

/// Gives up root for good, if `user` owns the folder. Otherwise it does nothing.
Status becomeServiceUserOf(const Path& folder, const char* user);

} // namespace centipede
