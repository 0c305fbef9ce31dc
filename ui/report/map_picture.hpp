// A report's map, with its legend, scale and credit, as one picture.
#pragma once

#include "ui/report/report_file.hpp"

#include <QImage>

namespace centipede::report {

/// `size` is in pixels at 96 to the inch; the picture has three times as many each way.
QImage paintMapPicture(const MapFigure& map, const Backdrop& backdrop, QSizeF size);

} // namespace centipede::report
