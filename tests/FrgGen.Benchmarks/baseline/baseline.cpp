// The headline job, solved two ways. docs/developers/performance.md defines the job; nothing in FrgGen uses this code.
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <complex>
#include <cstdio>
#include <cstring>
#include <vector>
#include <arpack/arpack.h>
#include <lapacke.h>
using Vec = std::vector<double>;
#ifdef __AVX512F__
constexpr int LaneCount = 8;
#else
constexpr int LaneCount = 4;
#endif
using Lanes = double __attribute__((vector_size(8 * LaneCount)));
struct Dual {
  Lanes v, d;
};
inline Dual operator+(Dual a, Dual b) { return {a.v + b.v, a.d + b.d}; }
inline Dual operator-(Dual a, Dual b) { return {a.v - b.v, a.d - b.d}; }
inline Dual operator*(Dual a, Dual b) { return {a.v * b.v, a.d * b.v + a.v * b.d}; }
inline Dual operator*(Dual a, double b) { return {a.v * b, a.d * b}; }
inline Dual operator+(Dual a, double b) { return {a.v + b, a.d}; }
inline Dual inverse(Dual a) {
  Lanes r = 1 / a.v;
  return {r, -a.d * r * r};
}
inline double inverse(double a) { return 1 / a; }
inline Lanes inverse(Lanes a) { return 1 / a; }
#include "equations.h"

constexpr int Points = 71, Width = 7, Nodes = 35, Size = 3 * Points, Pinned = 1, Band = 3 * Width - 1;
constexpr double Rho0 = 4.173087, Step = 3.5 * Rho0 / (Points - 1);
double nodeY[Nodes], nodeR[Nodes], nodeW[Nodes], stencil[Width][3][Width];
int first(int i) { return std::clamp(i - Width / 2, 0, Points - Width); }

void prepare() {
  for (int i = 0; i < Nodes; i++) {
    double x = std::cos(M_PI * (i + .75) / (Nodes + .5)), slope = 0;
    for (int it = 0; it < 6; it++) {
      double a = 1, b = x;
      for (int k = 2; k <= Nodes; k++) {
        double c = ((2 * k - 1) * x * b - (k - 1) * a) / k;
        a = b;
        b = c;
      }
      slope = Nodes * (x * b - a) / (x * x - 1);
      x -= b / slope;
    }
    nodeY[i] = std::pow(2.5 * (x + 1), 2);
    nodeR[i] = std::exp(-nodeY[i]);
    nodeW[i] = 20 / ((1 - x * x) * slope * slope) * nodeY[i] * nodeR[i];
  }
  for (int at = 0; at < Width; at++)
    for (int j = 0; j < Width; j++) {
      double c[3] = {1, 0, 0};
      for (int k = 0; k < Width; k++)
        if (k != j)
          for (int m = 2; m >= 0; m--) c[m] = ((m ? c[m - 1] : 0) - (k - at) * c[m]) / (j - k);
      stencil[at][0][j] = c[0];
      stencil[at][1][j] = c[1] / Step;
      stencil[at][2][j] = 2 * c[2] / (Step * Step);
    }
}

// u holds V, V', V'', Z, Z', Z'', Y, Y', Y'' and eta at one grid point, or at a vector of them.
template <class T>
inline void integrate(T* I, const T* u, T pp) {
  std::fill_n(I, Integrals, T{});
  for (int k = 0; k < Nodes; k++) {
    double y = nodeY[k], r = nodeR[k];
    T e1 = u[6] * 2., e0 = u[1] + e1 * y, p0 = u[0] + u[3] * (2 * y) + r, p1 = u[3] * 2. + -r;
    T s1 = p1 + pp * e1, Gp = inverse(p0), Gs = inverse(p0 + pp * e0);
    T Gp1 = Gp * Gp * p1 * -1., Gp2 = Gp * (p1 * Gp1 + Gp * (r / 2)) * -1.;
    T Gs1 = Gs * Gs * s1 * -1., Gs2 = Gs * (s1 * Gs1 + Gs * (r / 2)) * -1.;
    T a = Gs * Gp * -1., b = (Gs1 * Gp + Gs * Gp1) * -1., c = (Gs2 * Gp + Gs1 * Gp1 + Gs * Gp2) * -1.;
    accumulate(I, (u[9] * -1. + (2 + 2 * y)) * nodeW[k], y, Gs, Gs1, Gs2, Gp, Gp1, Gp2, a * e0,
               b * e0 + a * e1, c * e0 + b * e1);
  }
}
template <class T>
inline void rates(T* out, const T* I, const T* u, T pp) {
  beta(out, I, pp, u[1], u[2], u[4], u[5], u[6], u[7], u[8]);
  T drift = (u[9] + 1.) * pp * .5;
  out[0] = (u[9] * -1. + 2.) * u[0] - drift * u[1] - out[0];
  out[1] = u[9] * u[3] * -1. - drift * u[4] - out[1];
  out[2] = (u[9] * -2. + -1.) * u[6] - drift * u[7] - out[2];
}
inline double jet(const Vec& x, int i, int f, int order) {
  double s = 0;
  for (int j = 0; j < Width; j++) s += stencil[i - first(i)][order][j] * x[3 * (first(i) + j) + f];
  return s;
}
Vec guess() {
  Vec x(Size);
  for (int i = 0; i < Points; i++) {
    x[3 * i] = .4 * (i * Step / Rho0 - 1);
    x[3 * i + 1] = .5;
  }
  return x;
}
double advance(Vec& x, double& eta, const Vec& dx, double deta) {
  double size = std::abs(deta);
  for (double v : dx) size = std::max(size, std::abs(v));
  for (int i = 0; i < Size; i++) x[i] -= dx[i];
  eta -= deta;
  return size;
}
struct Result {
  double eta;
  int steps;
  std::vector<std::complex<double>> e;
};

Result plain() {
  auto flow = [](const Vec& x, double eta) {
    Vec r(Size);
    for (int i = 0; i < Points; i++) {
      double u[10], I[Integrals];
      for (int k = 0; k < 9; k++) u[k] = jet(x, i, k / 3, k % 3);
      u[9] = eta;
      integrate(I, u, 2 * i * Step);
      rates(&r[3 * i], I, u, 2 * i * Step);
    }
    return r;
  };
  Vec x = guess(), J(Size * Size);
  double eta = .04;
  Result out{};
  auto differences = [&](bool central) {  // the pinned value's column holds the derivative by eta
    Vec base = flow(x, eta);
    double h = central ? 1e-6 : 1e-8;
    for (int c = 0; c < Size; c++) {
      double &v = c == Pinned ? eta : x[c], keep = v;
      v = keep + h;
      Vec up = flow(x, eta);
      v = keep - h;
      Vec down = central ? flow(x, eta) : base;
      v = keep;
      for (int r = 0; r < Size; r++) J[r + c * Size] = (up[r] - down[r]) / (central ? 2 * h : h);
    }
    return base;
  };
  for (double size = 1; size > 1e-7 && out.steps < 30; out.steps++) {
    Vec dx = differences(false);
    int pivots[Size];
    LAPACKE_dgesv(LAPACK_COL_MAJOR, Size, 1, J.data(), Size, pivots, dx.data(), Size);
    double deta = dx[Pinned];
    dx[Pinned] = 0;
    size = advance(x, eta, dx, deta);
  }
  differences(true);
  Vec M, re(Size - 1), im(Size - 1);
  for (int c = 0; c < Size; c++)
    for (int r = 0; r < Size; r++)
      if (c != Pinned && r != Pinned)
        M.push_back(J[r + c * Size] -
                    J[r + Pinned * Size] * J[Pinned + c * Size] / J[Pinned + Pinned * Size]);
  LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', Size - 1, M.data(), Size - 1, re.data(), im.data(), nullptr, 1,
                nullptr, 1);
  for (int i = 0; i < Size - 1; i++) out.e.push_back({re[i], im[i]});
  out.eta = eta;
  return out;
}

Result tuned() {
  constexpr int Rows = 3 * Band + 1;
  Vec x = guess(), B(Rows * Size), r(Size), byEta(Size);
  double eta = .04;
  int pivots[Size];
  Result out{};
  auto solve = [&](double* b) {
    LAPACKE_dgbtrs_work(LAPACK_COL_MAJOR, 'N', Size, Band, Band, 1, B.data(), Rows, pivots, b, Size);
  };
  auto factor = [&](double shift) {
    std::fill(B.begin(), B.end(), 0.);
    for (int i0 = 0; i0 < Points; i0 += LaneCount) {
      Dual u[10]{}, pp{}, I[Integrals], o[3];
      for (int l = 0; l < LaneCount; l++) {
        int i = std::min(i0 + l, Points - 1);
        pp.v[l] = 2 * i * Step;
        u[9].v[l] = eta;
        for (int k = 0; k < 9; k++) u[k].v[l] = jet(x, i, k / 3, k % 3);
      }
      for (int k : {0, 1, 3, 6, 9, 2, 4, 5, 7, 8}) {  // only the first five enter the loop integrals
        u[k].d += 1;
        if (k == 2)
          for (auto& v : I) v.d = Lanes{};
        else if (k < 2 || k % 3 == 0)
          integrate(I, u, pp);
        rates(o, I, u, pp);
        u[k].d = Lanes{};
        for (int l = 0, i = i0; l < LaneCount && i < Points; l++, i++)
          for (int f = 0; f < 3; f++) {
            int row = 3 * i + f;
            if (k == 9) {
              r[row] = o[f].v[l];
              byEta[row] = o[f].d[l];
              continue;
            }
            for (int j = 0, c = 3 * first(i) + k / 3; j < Width; j++, c += 3)
              B[2 * Band + row - c + c * Rows] += o[f].d[l] * stencil[i - first(i)][k % 3][j];
          }
      }
    }
    for (int c = 0; c < Size; c++) B[2 * Band + c * Rows] -= shift;
    B[2 * Band + Pinned * Rows] +=
        1;  // harmless, since the pinned value never moves; lifts the rescaling zero mode
    LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, Size, Size, Band, Band, B.data(), Rows, pivots);
    solve(byEta.data());
  };
  auto bordered = [&](double* b) {
    solve(b);
    double deta = b[Pinned] / byEta[Pinned];
    for (int i = 0; i < Size; i++) b[i] -= deta * byEta[i];
    return deta;
  };
  auto residual = [&] {
    for (int i0 = 0; i0 < Points; i0 += LaneCount) {
      Lanes u[10], pp, I[Integrals], o[3];
      for (int l = 0; l < LaneCount; l++) {
        int i = std::min(i0 + l, Points - 1);
        pp[l] = 2 * i * Step;
        u[9][l] = eta;
        for (int k = 0; k < 9; k++) u[k][l] = jet(x, i, k / 3, k % 3);
      }
      integrate(I, u, pp);
      rates(o, I, u, pp);
      for (int l = 0, i = i0; l < LaneCount && i < Points; l++, i++)
        for (int f = 0; f < 3; f++) r[3 * i + f] = o[f][l];
    }
  };
  constexpr double ReuseBelow = .2;  // after a step this small, the old Jacobian serves
  for (double size = 1; size > 1e-10 && out.steps < 30; out.steps++) {
    if (size > ReuseBelow)
      factor(0);
    else
      residual();
    double deta = bordered(r.data());
    size = advance(x, eta, r, deta);
  }
  constexpr double Shift = .5;
  constexpr int Wanted = 6, Basis = 24, Work = 3 * Basis * Basis + 6 * Basis;
  factor(Shift);
  Vec start(Size, 1.), V(Size * Basis), d(3 * Size), w(Work), re(Wanted + 1), im(Wanted + 1),
      extra(3 * Basis);
  int ido = 0, info = 1, options[11] = {1, 0, 300, 1, 0, 0, 1}, at[14], select[Basis];
  for (;;) {
    dnaupd_c(&ido, "I", Size, "LM", Wanted, 1e-10, start.data(), Basis, V.data(), Size, options, at, d.data(),
             w.data(), Work, &info);
    if (std::abs(ido) != 1) break;
    std::copy_n(&d[at[0] - 1], Size, &d[at[1] - 1]);
    bordered(&d[at[1] - 1]);
  }
  dneupd_c(0, "A", select, re.data(), im.data(), V.data(), Size, 0, 0, extra.data(), "I", Size, "LM", Wanted,
           1e-10, start.data(), Basis, V.data(), Size, options, at, d.data(), w.data(), Work, &info);
  for (int i = 0; i < options[4]; i++) out.e.push_back(Shift + 1. / std::complex<double>(re[i], im[i]));
  out.eta = eta;
  return out;
}

int main(int argc, char** argv) {
  bool fast = argc > 1 && !std::strcmp(argv[1], "tuned");
  Vec times;
  Result r;
  for (int run = 0; run < (fast ? 301 : 15); run++) {
    auto t = std::chrono::steady_clock::now();
    prepare();
    r = fast ? tuned() : plain();
    times.push_back(std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - t).count());
  }
  std::sort(times.begin(), times.end());
  std::sort(r.e.begin(), r.e.end(), [](auto a, auto b) { return a.real() > b.real(); });
  std::printf(
      "{\"median_ms\": %.3f, \"newton_steps\": %d, \"eta\": %.11f, \"e1\": %.11f, \"e2\": %.11f, \"e5_re\": "
      "%.11f}\n",
      times[times.size() / 2], r.steps, r.eta, r.e[0].real(), r.e[1].real(), r.e[4].real());
}
