// A table of the cameras that a search finds, which sorts by any column. GUI thread.
#pragma once

#include "ui/camera_order.hpp"
#include "ui/session.hpp"

namespace centipede::ui {

class SortedCameras : public CameraOrder {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has its kinds")
    Q_PROPERTY(int sortColumn MEMBER sortColumn_ NOTIFY sortChanged)
    Q_PROPERTY(bool descending MEMBER descending_ NOTIFY sortChanged)
    Q_PROPERTY(QString search MEMBER search_ NOTIFY sortChanged)
    /// While no one can see it, it is empty.
    Q_PROPERTY(bool watched MEMBER watched_ NOTIFY sortChanged)

public:
    enum Role : std::uint16_t { CameraRole = Qt::UserRole, CellsRole, MarkerRole };

    SortedCameras(Session& session, int sortColumn);

    /// The same column again reverses the order.
    Q_INVOKABLE void sortBy(int column);

    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] QHash<int, QByteArray> roleNames() const override;

Q_SIGNALS:
    void sortChanged();

protected:
    /// What a row is sorted by. A column of text has no numbers.
    using Key = std::variant<double, QString>;

    [[nodiscard]] Session& session() const { return session_; }
    void refresh();

private:
    [[nodiscard]] virtual std::size_t size() const = 0;
    [[nodiscard]] virtual QStringList cellsOf(std::size_t camera) const = 0;
    [[nodiscard]] virtual Key keyOf(int column, std::size_t camera) const = 0;
    /// All that a search looks in.
    [[nodiscard]] virtual QString wordsOf(std::size_t camera) const;
    /// -1 for none.
    [[nodiscard]] virtual int markerOf(std::size_t /*camera*/) const { return -1; }
    [[nodiscard]] std::vector<double> ranks();

    Session& session_;
    int sortColumn_;
    bool descending_ = false;
    QString search_;
    bool watched_ = false;
    /// Collating is slow, and a column of text changes only with the fleet.
    QStringList rankedTexts_;
    std::vector<double> textRanks_;
};

} // namespace centipede::ui
