#include "ui/sorted_cameras.hpp"

#include "ui/wording.hpp"

#include <QCollator>

#include <numeric>

namespace centipede::ui {
namespace {

std::vector<double> collate(const QStringList& texts) {
    // The C locale's collator would put "cam-10" before "cam-9".
    QCollator collator(QLocale().language() == QLocale::C ? QLocale(QLocale::English) : QLocale());
    collator.setNumericMode(true);
    std::vector<QCollatorSortKey> keys;
    for (const QString& text : texts) {
        keys.push_back(collator.sortKey(text));
    }
    std::vector<std::size_t> order(keys.size());
    std::ranges::iota(order, 0U);
    std::ranges::stable_sort(order,
                             [&](std::size_t a, std::size_t b) { return keys[a] < keys[b]; });
    std::vector<double> ranks(order.size());
    for (double rank = 0; const std::size_t index : order) {
        ranks[index] = rank++;
    }
    return ranks;
}

} // namespace

SortedCameras::SortedCameras(Session& session, int sortColumn)
    : session_(session), sortColumn_(sortColumn) {
    connect(this, &SortedCameras::sortChanged, this, &SortedCameras::refresh);
}

void SortedCameras::sortBy(int column) {
    descending_ = column == sortColumn_ && !descending_;
    sortColumn_ = column;
    Q_EMIT sortChanged();
}

QString SortedCameras::wordsOf(std::size_t camera) const {
    return toQString(session_.fleet()[camera].name + '\n' + session_.fleet()[camera].id.text());
}

std::vector<double> SortedCameras::ranks() {
    std::vector<double> numbers;
    QStringList texts;
    for (std::size_t camera = 0; camera < size(); ++camera) {
        if (const Key key = keyOf(sortColumn_, camera); std::holds_alternative<double>(key)) {
            numbers.push_back(std::get<double>(key));
        } else {
            texts.append(std::get<QString>(key));
        }
    }
    if (texts.empty()) {
        return numbers;
    }
    if (std::exchange(rankedTexts_, texts) != texts) {
        textRanks_ = collate(texts);
    }
    return textRanks_;
}

void SortedCameras::refresh() {
    std::vector<std::size_t> order;
    const QString wanted = search_.trimmed();
    for (std::size_t camera = 0; watched_ && camera < size(); ++camera) {
        if (wanted.isEmpty() || wordsOf(camera).contains(wanted, Qt::CaseInsensitive)) {
            order.push_back(camera);
        }
    }
    const std::vector<double> rank = order.empty() ? std::vector<double>() : ranks();
    std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) {
        return descending_ ? rank[b] < rank[a] : rank[a] < rank[b];
    });
    setOrder(std::move(order));
}

QVariant SortedCameras::data(const QModelIndex& index, int role) const {
    const auto camera = static_cast<std::size_t>(cameraAt(index.row()));
    switch (role) {
    case CameraRole:
        return cameraAt(index.row());
    case CellsRole:
        return camera < size() ? cellsOf(camera) : QStringList();
    case MarkerRole:
        return camera < size() ? markerOf(camera) : -1;
    default:
        return {};
    }
}

QHash<int, QByteArray> SortedCameras::roleNames() const {
    return {{CameraRole, "camera"}, {CellsRole, "cells"}, {MarkerRole, "marker"}};
}

} // namespace centipede::ui
