// Matrix product, spectral norm and LU decomposition, on vectors of vectors.
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <vector>

using Vector = std::vector<double>;
using Matrix = std::vector<Vector>;

Matrix make_matrix(long n) {
  Matrix m(n, Vector(n));
  for (long i = 0; i < n; i++) {
    for (long j = 0; j < n; j++) {
      m[i][j] = 1.0 / ((i + j) * (i + j + 1) / 2 + i + 1) + (i == j);
    }
  }
  return m;
}

double dot(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

Matrix transpose(const Matrix& m) {
  Matrix t(m[0].size(), Vector(m.size()));
  for (size_t i = 0; i < m.size(); i++) {
    for (size_t j = 0; j < t.size(); j++) {
      t[j][i] = m[i][j];
    }
  }
  return t;
}

Vector times_vector(const Matrix& m, const Vector& v) {
  Vector result;
  for (const Vector& row : m) {
    result.push_back(dot(row, v));
  }
  return result;
}

Matrix multiply(const Matrix& a, const Matrix& b) {
  Matrix columns = transpose(b), result;
  for (const Vector& row : a) {
    result.push_back(times_vector(columns, row));
  }
  return result;
}

double spectral_norm(const Matrix& m) {
  Matrix mt = transpose(m);
  Vector v(m.size(), 1.0);
  double norm = 0;
  for (int i = 0; i < 50; i++) {
    v = times_vector(mt, times_vector(m, v));
    norm = std::sqrt(dot(v, v));
    for (double& x : v) {
      x /= norm;
    }
  }
  return std::sqrt(norm);
}

Matrix lu(Matrix m) {
  size_t n = m.size();
  for (size_t k = 0; k < n; k++) {
    for (size_t i = k + 1; i < n; i++) {
      double factor = m[i][k] /= m[k][k];
      for (size_t j = k + 1; j < n; j++) {
        m[i][j] -= factor * m[k][j];
      }
    }
  }
  return m;
}

double total(const Matrix& m) {
  double sum = 0;
  for (const Vector& row : m) {
    sum = std::accumulate(row.begin(), row.end(), sum);
  }
  return sum;
}

int main(int, char** argv) {
  Matrix m = make_matrix(std::atol(argv[1]));
  std::printf("matrix %.9f %.9f %.9f\n", total(multiply(m, m)), spectral_norm(m), total(lu(m)));
}
