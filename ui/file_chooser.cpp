#include "ui/file_chooser.hpp"

#include <QApplication>
#include <QFileDialog>

namespace centipede::ui {

void FileChooser::ask(const QUrl& suggestion) {
    QPalette palette(surface_.lighter(125), surface_);
    palette.setColor(QPalette::Base, surface_);
    QApplication::setPalette(palette, "QWidget");

    auto* dialog = new QFileDialog(nullptr, title_, suggestion.toLocalFile());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowModality(Qt::ApplicationModal);
    if (purpose_ == Purpose::OpenFolder) {
        dialog->setFileMode(QFileDialog::Directory);
        dialog->setOption(QFileDialog::ShowDirsOnly);
    } else if (purpose_ == Purpose::OpenFiles) {
        dialog->setFileMode(QFileDialog::ExistingFiles);
    } else {
        const bool saving = purpose_ == Purpose::SaveFile;
        dialog->setFileMode(saving ? QFileDialog::AnyFile : QFileDialog::ExistingFile);
        dialog->setAcceptMode(saving ? QFileDialog::AcceptSave : QFileDialog::AcceptOpen);
        dialog->setDefaultSuffix(QFileInfo(suggestion.fileName()).suffix());
        dialog->setNameFilters(filters_.empty() ? QStringList{tr("All files (*)")} : filters_);
    }
    // Each filter ends in its own suffix, as in "PDF report (*.pdf)".
    connect(dialog, &QFileDialog::filterSelected, dialog, [dialog](const QString& filter) {
        dialog->setDefaultSuffix(filter.section(u'.', -1).chopped(1));
    });
    connect(dialog, &QFileDialog::fileSelected, this,
            [this](const QString& file) { Q_EMIT chosen(QUrl::fromLocalFile(file)); });
    connect(dialog, &QFileDialog::filesSelected, this,
            [this, dialog] { Q_EMIT chosenAll(dialog->selectedUrls()); });
    connect(this, &QObject::destroyed, dialog, &QWidget::close);
    dialog->resize(760, 480);
    dialog->show();
}

} // namespace centipede::ui
