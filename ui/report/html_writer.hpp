// A document as one web page that loads nothing and runs nothing.
#pragma once

#include "ui/report/report_file.hpp"

#include <QByteArray>

namespace centipede::report {

QByteArray toHtml(const Document& document, const Backdrop& backdrop);

} // namespace centipede::report
