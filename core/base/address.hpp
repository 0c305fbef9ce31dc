// Stream addresses, which often have a password in them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace centipede {

/// The address with its password, and any parameter that looks like one, replaced by "***". The
/// password may have raw `@`, `#` or `/` in it, so everything up to the last `@` counts.
std::string withoutSecrets(std::string_view address);

/// The address as FFmpeg must be given it, likeliest first. A password may have been typed raw or
/// already encoded, and only the camera can say which.
std::vector<std::string> spellingsOf(std::string_view address);

} // namespace centipede
