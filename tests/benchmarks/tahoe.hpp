// A Tahoe-LAFS grid on loopback, at 8 of 12: an introducer, twelve storage nodes and a client.
#pragma once

#include "tests/support/background.hpp"

namespace centipede::test {

class TahoeGrid : public Background {
public:
    static constexpr int storageNodes = 12;

    /// Returns when the client is connected to every storage node.
    TahoeGrid();

    static QString storageNode(int number) { return QString("storage%1").arg(number); }
    /// Through the client's web interface, so that no program's start is counted. Returns its cap.
    [[nodiscard]] QString put(const Path& file) const;
    void get(const QString& cap, const Path& file) const;
    /// Its processes take half a core even when idle, which must not count against other work.
    void pausedFor(const std::function<void()>& work) const;
    /// Kills the first storage nodes, and waits for the client to notice.
    void lose(int count);

private:
    void create(const QString& name, const QStringList& arguments);
    void awaitStorageNodes(int count) const;

    QString address_;
};

} // namespace centipede::test
