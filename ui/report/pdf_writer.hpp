// Sets a document on A4 pages.
#pragma once

#include "ui/report/report_file.hpp"

#include <QByteArray>

namespace centipede::report {

QByteArray toPdf(const Document& document, const Backdrop& backdrop);

} // namespace centipede::report
