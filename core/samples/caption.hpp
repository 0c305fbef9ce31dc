// The lettering that a camera burns into its picture.
#pragma once

#include "core/media/picture.hpp"

#include <string_view>

namespace centipede {

/// White capitals on a dark strip, at the top left. Characters outside A to Z, 0 to 9 and the
/// hyphen are left as spaces.
void drawCaption(Picture& picture, std::string_view text);

} // namespace centipede
